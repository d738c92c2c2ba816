<?php
// Calls the Lab class by the WSDL at the first argument, in the style of the second, and prints what came back.

[, $wsdl, $style, $text] = $argv;
$client = new SoapClient($wsdl, ['cache_wsdl' => WSDL_CACHE_NONE, 'features' => SOAP_SINGLE_ELEMENT_ARRAYS]);

function call($method, ...$params) {
  global $client, $style;
  if ($style !== 'document') return $client->$method(...array_values($params));
  return current((array) $client->$method($params));
}

/** An encoded array is a PHP array. A literal one is an object that holds its items. */
function items($array, $name = 'item') { return is_object($array) ? $array->$name ?? [] : $array; }

function codePoints($text) { return array_values(unpack('N*', iconv('UTF-8', 'UTF-32BE', $text))); }

function part($part) {
  return $part === null ? null : [$part->name, (string) $part->id, items($part->tags), part($part->parent ?? null)];
}

function rows($group) {
  $attribute = fn ($each) => $each->Name . '=' . implode(',', $each->Value);
  return array_map(fn ($row) => array_map($attribute, items($row->Attributes, 'Attribute')), items($group->Elements, 'Element'));
}

try {
  call('reserve', sku: 'é<1>');
} catch (SoapFault $fault) {
}

echo json_encode([
  'spell' => array_map(fn ($each) => call('spell', text: $each), [$text, '', null]),
  'compose' => call('compose', points: codePoints($text)),
  'subtract' => (string) call('subtract', a: PHP_INT_MAX, b: 1),
  'negate' => call('negate', amount: '12345678901234567890.1234567891'),
  'half' => [call('half', value: 5.0), call('half', value: -INF) === -INF],
  'invert' => call('invert', flag: false),
  'nextDay' => (int) (new DateTime(call('nextDay', time: '2024-02-29T05:44:59.123+05:45')))->format('Uv'),
  'bracket' => array_map(fn ($each) => items(call('bracket', texts: $each)), [[], ['a'], ['a', null, '', 'a'], null]),
  'revise' => part(call('revise', part: (object) ['name' => 'bolt', 'id' => PHP_INT_MAX - 1, 'tags' => ['M8']])),
  'reserve' => [explode(':', $fault->faultcode)[1], $fault->getMessage()],
  'stock' => rows(call('stock', sku: 'A')),
  'report' => call('report', sku: 'é<1>'),
]);

<?php
// Serves /NAME by the file NAME.wsdl of the document root.

class Lab {
  function spell($text) {
    if ($text === null) return 'nil';
    return '[' . implode(',', unpack('N*', iconv('UTF-8', 'UTF-32BE', $text))) . ']';
  }

  function compose($points = []) { return iconv('UTF-32BE', 'UTF-8', pack('N*', ...$points)); }

  function subtract(int $a, int $b) { return $a - $b; }

  function negate(string $amount) { return "-$amount"; }

  function half(float $value) { return $value / 2; }

  function invert(bool $flag) { return !$flag; }

  function nextDay($time) { return (new DateTime($time))->modify('+1 day')->setTimezone(new DateTimeZone('+05:45'))->format('Y-m-d\TH:i:s.vP'); }

  function reverse($bytes) { return strrev($bytes); }

  function bracket($texts = []) { return array_map(fn ($text) => $text === null ? null : "<$text>", $texts); }

  function revise($part) {
    return (object) ['name' => null, 'id' => $part->id + 1, 'tags' => [...$part->tags, $part->name], 'parent' => $part];
  }

  function twice($part) {
    $part->name = $part->parent === $part ? 'cyclic' : 'plain';
    return [$part, $part];
  }

  function reserve($sku, $count) {
    if ($count === 0) throw new SoapFault('Client', "Cannot reserve $count of $sku");
    throw new SoapFault('Server', 'Sold out', null, (object) ['sku' => $sku, 'available' => $count - 1], 'NoStock');
  }
}

/** In the document style, PHP passes and takes the wrapper elements. */
class WrappedLab {
  function __call($name, $arguments) { return ['return' => (new Lab())->$name(...(array) $arguments[0])]; }
}

$name = basename(parse_url($_SERVER['REQUEST_URI'], PHP_URL_PATH));
$options = ['cache_wsdl' => WSDL_CACHE_NONE, 'features' => SOAP_SINGLE_ELEMENT_ARRAYS];
$server = new SoapServer("{$_SERVER['DOCUMENT_ROOT']}/$name.wsdl", $options);
$server->setObject(str_starts_with($name, 'document') ? new WrappedLab() : new Lab());
$server->handle();

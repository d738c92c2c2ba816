import type { Catalog, CodeReply, EnteredCall, Form, OperationForm, Outcome, TypeLink } from '../protocol.js';

async function request<Reply>(path: string, init?: RequestInit): Promise<Reply> {
  // Against `location`, a login in the page's own address would make fetch refuse.
  const response = await fetch(new URL(`api/${path}`, location.origin + location.pathname), init).catch(
    (cause: unknown) => {
      throw new Error('The console cannot be reached. Is its command still running?', { cause });
    },
  );
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as Reply;
}

function post<Reply>(
  path: string,
  call: EnteredCall,
  files: readonly File[],
  signal: AbortSignal | null,
): Promise<Reply> {
  const body = new FormData();
  body.append('call', JSON.stringify(call));
  files.forEach((file, index) => body.append(String(index), file, 'upload'));
  return request(path, { method: 'POST', body, signal });
}

export function fetchCatalog(): Promise<Catalog> {
  return request('catalog');
}

export function fetchOperation(service: string, method: string): Promise<OperationForm> {
  return request(`operation?${new URLSearchParams({ service, method })}`);
}

export function fetchType(service: string, { key, exact }: TypeLink): Promise<Form> {
  return request(`type?${new URLSearchParams({ service, key, ...(exact && { exact: '' }) })}`);
}

export function fetchCode(call: EnteredCall): Promise<CodeReply> {
  return post('code', call, [], null);
}

export function sendCall(call: EnteredCall, files: readonly File[], signal: AbortSignal): Promise<Outcome> {
  return post('call', call, files, signal);
}

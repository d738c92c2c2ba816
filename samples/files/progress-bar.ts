import type { Progress } from 'ie-connector';

const width = 30;

/** An `onProgress` function that draws one direction of a call. Where there is no terminal it draws nothing. */
export function progressBar(
  direction: Progress['direction'],
  output: { isTTY?: boolean; write(text: string): unknown } = process.stderr,
): (progress: Progress) => void {
  let drawn = '';
  return ({ direction: reported, bytes, total }) => {
    if (reported !== direction || !output.isTTY) return;
    const line = `${direction.padEnd(9)}${total ? bar(bytes / total) : ''}${Math.round(bytes / 1e6)} MB`;
    if (line !== drawn) output.write(`\r${(drawn = line)}`);
    if (bytes === total) output.write('\n');
  };
}

function bar(share: number): string {
  return `[${'#'.repeat(Math.floor(share * width)).padEnd(width)}] ${String(Math.floor(share * 100)).padStart(3)}% `;
}

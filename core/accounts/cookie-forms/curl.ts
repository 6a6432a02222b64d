const PIECE = /\$'((?:[^'\\]|\\.)*)'|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|(\s+)|([^\s'"\\$]+|.)/gs;

function unescapeAnsiC(text: string): string {
  return text.replace(
    /\\(?:u([\da-f]{4})|x([\da-f]{2})|([0-7]{3})|(.))/gis,
    (_whole, wide, hex, octal, plain) =>
      plain
        ? plain.replace('n', '\n').replace('r', '\r')
        : String.fromCharCode(Number.parseInt(wide ?? hex ?? octal, octal ? 8 : 16)),
  );
}

/** The words of a command as browsers write it for "Copy as cURL", for bash or for cmd. Nothing is run or expanded. */
export function curlArguments(command: string): string[] {
  // Only bash has single quotes, and a cookie inside them may contain cmd's way of quoting.
  const forCmd = /^[^']*\^"/.test(command);
  const oneLine = command.replace(/[\\^`]\r?\n/g, ' ');
  const words = [''];
  for (const [, ansi, single, double, escaped, space, plain] of (forCmd
    ? oneLine.replace(/\^(.)/g, '$1')
    : oneLine
  ).matchAll(PIECE)) {
    const quoted =
      ansi === undefined ? (single ?? double?.replace(/\\(["\\$`])/g, '$1')) : unescapeAnsiC(ansi);
    words.push(space ? '' : `${words.pop()}${quoted ?? escaped ?? plain}`);
  }
  return words;
}

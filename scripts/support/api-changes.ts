// Compares two API reports, in which blank lines part the declarations.

/** Each declaration's lines, under its subpath and its first line. */
function declarations(report: string): Map<string, string[]> {
  const found = new Map<string, string[]>();
  let subpath = '';
  for (const block of report.replaceAll('\r\n', '\n').trim().split('\n\n')) {
    const [head, ...members] = block.split('\n');
    if (head.startsWith('//')) subpath = head.slice(3);
    else found.set(`${subpath}: ${head}`, members);
  }
  return found;
}

/** What could break a program: a line that has gone or changed, or a new member that an interface requires. */
export function breakingChanges(released: string, current: string): string[] {
  const today = declarations(current);
  return [...declarations(released)].flatMap(([name, members]) => {
    const now = today.get(name);
    if (!now) return [`${name} has gone or changed`];
    const isRequired = (line: string) =>
      name.includes(': interface ') && /^ {4}(readonly )?\w+[:(<]/.test(line);
    return [
      ...members.filter((line) => !now.includes(line)).map((line) => `${name} lost ${line.trim()}`),
      ...now
        .filter((line) => !members.includes(line) && isRequired(line))
        .map((line) => `${name} now requires ${line.trim()}`),
    ];
  });
}

/** Prints JSON, or lines in which another system's text cannot steer the terminal or start a line of its own. */
export function printResult(asJson: boolean | undefined, result: object, lines: string[]): void {
  const plain = (line: string): string => line.replace(/\p{Cc}/gu, ' ');
  console.log(asJson ? JSON.stringify(result, null, 2) : lines.map(plain).join('\n'));
}

/** A terminal obeys these: all control characters except the tab and the line feed, and the marks that reverse a text. */
const OBEYED = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Writes each as a JSON escape such as `\u001b`, so JSON that passes through here keeps its meaning. */
export function escapeControls(text: string): string {
  return text.replace(OBEYED, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

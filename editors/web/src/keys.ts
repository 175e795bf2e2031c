// The names of keys, as the user's keyboard has them.

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** Completion keeps Ctrl everywhere, since macOS takes ⌘Space. */
export function keysHelp(): string {
  const [command, shift] = IS_APPLE ? ['⌘', '⇧'] : ['Ctrl+', 'Shift+'];
  return [
    'Ctrl+Space completes', `${command}. fixes`, `${command}I explains`, 'F8 goes to the next error',
    `${command}${shift}Enter goes to the panel and back`, 'Esc, then Tab leaves the editor',
  ].join(' · ');
}

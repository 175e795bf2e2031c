// The one script that course notes name. It loads the rest when the first exercise comes into view.
import type * as Blocks from './blocks';

const script = document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : location.href;

function watch(): void {
  const found = document.querySelectorAll('pre.modalcert, pre > code.language-modalcert');
  const blocks = [...new Set([...found].flatMap((one) => one.closest('pre') ?? []))];
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    import(new URL(BLOCKS_SCRIPT, script).href).then(
      ({ bringToLife }: typeof Blocks) => { bringToLife(blocks); },
      () => { blocks[0]?.before('These exercises could not be loaded, so they stay as text. Reload the page to try again.'); },
    );
  });
  for (const block of blocks) observer.observe(block);
}

if (document.readyState === 'loading') addEventListener('DOMContentLoaded', watch);
else watch();

// The entry point: puts the page together, and follows the link that led to it.
import '../../shared/panel/panel.css';
import './page.css';
import { run, setStage } from './dialogs';
import { FirstScreen } from './first-screen';
import { Grading } from './grading/grading';
import { readLink } from './links';
import { Workbench } from './workbench';

const workbench = new Workbench();
const firstScreen = new FirstScreen(workbench);

async function followLink(): Promise<void> {
  const link = await readLink(location.hash.slice(1));
  if (!link) {
    firstScreen.forget();
    return;
  }
  if ('statement' in link) {
    firstScreen.ask(link);
    firstScreen.focus();
    return;
  }
  workbench.openLinked(link);
  // A reload must show the work that has been done since, and not the link's text again.
  history.replaceState(null, '', location.pathname + location.search);
}

document.querySelector('main')?.append(firstScreen.root, workbench.root, new Grading().root);
setStage(document.body);
firstScreen.focus();
workbench.restore();
run(followLink());
addEventListener('hashchange', () => { run(followLink()); });

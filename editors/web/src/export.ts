// Copies or saves a picture.
import { PICTURE_CHOICES } from '../../shared/choices';
import type { PictureFormat } from '../../shared/protocol';
import { copy, pick } from './dialogs';
import { saveFile } from './files';

/** `name` is that of the document which `render` draws. */
export async function exportPicture(name: string, render: (format: PictureFormat) => Promise<string | null>): Promise<void> {
  const picked = await pick('Copy or save the picture', PICTURE_CHOICES.map(({ label }) => label));
  const choice = PICTURE_CHOICES.find(({ label }) => label === picked);
  if (!choice) return;
  const picture = render(choice.format).then((text) => {
    if (!text) throw new Error('There is no proof at the cursor to draw.');
    return text;
  });
  if (choice.extension) saveFile({ name: name.replace(/\w+$/, choice.extension), text: await picture });
  else await copy('the picture', picture);
}

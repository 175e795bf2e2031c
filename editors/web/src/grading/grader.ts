// Grades a class in a Web Worker. Its module is loaded only for this, since students never need it.
import { initSync, WasmClass } from 'modalcert-classroom';
import type { GradedClass, GraderAnswer, GraderTask } from './messages';

async function grade({ module, sheet, handIns }: GraderTask): Promise<GraderAnswer> {
  initSync({ module });
  const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  const course = new WasmClass();
  for (const file of handIns) course.add(file.name, await bytesOf(file));
  const graded = JSON.parse(course.grade(await bytesOf(sheet))) as GradedClass;
  return { graded, feedback: course.feedback() };
}

addEventListener('message', ({ data }: MessageEvent<GraderTask>) => {
  const refusal = (error: unknown): GraderAnswer =>
    ({ refusal: typeof error === 'string' ? error : `Grading has failed, perhaps for lack of memory (${String(error)}).` });
  void grade(data).catch(refusal).then((answer) => { postMessage(answer); });
});

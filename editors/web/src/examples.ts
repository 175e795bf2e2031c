// The documents that the page offers.
import exercise from '../../shared/documents/exercise.tableau';
import mistake from '../../shared/documents/mistake.tableau';
import model from '../../../examples/model.tableau';
import essential from '../../../examples/axiom-k-essential.mcert';
import certificate from '../../../examples/axiom-k.mcert';
import distribution from '../../../examples/axiom-k.tableau';
import broken from '../../../examples/broken.mcert';
import sheet from '../../../examples/class/sheet.tableau';
import convergence from '../../../examples/convergence.tableau';
import derivations from '../../../examples/derivations.tableau';
import nestedProof from '../../../examples/nested/axiom-k.mcert';
import nestedFormat from '../../../examples/nested/nested.mod';
import tense from '../../../examples/tense.tableau';
import wiseMen from '../../../examples/wise-men.tableau';
import type { NamedText } from './links';

/** What a first visit opens. */
export const FIRST: NamedText = { name: 'modus-ponens.tableau', text: exercise };

export const EXAMPLES: Record<string, NamedText> = {
  'A finished tableau': { name: 'axiom-k.tableau', text: distribution },
  'A proof to click or type': FIRST,
  'A tableau with a mistake': { name: 'mistake.tableau', text: mistake },
  'A model, and what is true in it': { name: 'model.tableau', text: model },
  'Axioms, natural deduction and sequents': { name: 'derivations.tableau', text: derivations },
  'A sheet of exercises': { name: 'sheet.tableau', text: sheet },
  'The wise men, with several agents': { name: 'wise-men.tableau', text: wiseMen },
  'Named worlds and a frame condition': { name: 'convergence.tableau', text: convergence },
  'Tense logic': { name: 'tense.tableau', text: tense },
  'A certificate in Checkers’ language': { name: 'axiom-k.mcert', text: certificate },
  'A certificate with only the essential evidence': { name: 'axiom-k-essential.mcert', text: essential },
  'A certificate with a wrong node': { name: 'broken.mcert', text: broken },
  // The page has no folder to load a module from.
  'A certificate format of your own': { name: 'nested.mcert', text: `${nestedFormat}\n${nestedProof.slice(nestedProof.indexOf('modalProblem'))}` },
};

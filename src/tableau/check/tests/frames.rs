//! Verdicts under random frame conditions agree with all small models.

use proptest::prelude::*;

use super::properties::{header, without_citations};
use super::{checked, verdict};
use crate::base::{Budget, Cancel, Edit, Limits};
use crate::engine::Naming;
use crate::engine::editor::OpenText;
use crate::evidence::OpenBranch;
use crate::language::Verdict;
use crate::language::editor::PanelQuery;
use crate::modal::Logic;
use crate::modal::testing::{Case, Rows, cases, meets, relations, seeded};
use crate::prover::{Closure, close_branch};
use crate::statement::{Notation, WorldNotation};
use crate::tableau::problem::Document;
use crate::tableau::syntax::format;
use crate::tableau::write::Subject;

/// The last one is a witness, wherever an alternative has it.
const VARIABLES: [&str; 4] = ["w", "v", "u", "t"];
const WITNESS: usize = 3;
const RELATIONS: [&str; 3] = ["=", "R", "R_a"];

/// Two variables, and the relation between them.
type Link = (usize, usize, usize);

/// A frame condition whose meaning owes nothing to the code under test.
#[derive(Clone, Debug)]
struct RandomCondition {
    premises: Vec<Link>,
    alternatives: Vec<Vec<Link>>,
}

impl RandomCondition {
    fn text(&self) -> String {
        let all = |links: &[Link]| {
            let link = |&(x, relation, y): &Link| {
                format!("{} {} {}", VARIABLES[x], RELATIONS[relation], VARIABLES[y])
            };
            links.iter().map(link).collect::<Vec<_>>().join(" & ")
        };
        let alternative = |links: &Vec<Link>| {
            let has_witness = links.iter().any(|&(x, _, y)| x == WITNESS || y == WITNESS);
            format!("({}{})", if has_witness { "exists t. " } else { "" }, all(links))
        };
        let either = self.alternatives.iter().map(alternative).reduce(|a, b| a + " | " + &b);
        let arrow = if self.premises.is_empty() { "" } else { " -> " };
        format!("  frame {}{arrow}{}\n", all(&self.premises), either.as_deref().unwrap_or("false"))
    }

    fn holds(&self, frame: &[&Rows]) -> bool {
        let size = frame[0].len();
        let all = |links: &[Link], worlds: [usize; 4]| {
            links.iter().all(|&(x, relation, y)| match relation {
                0 => worlds[x] == worlds[y],
                _ => frame[relation - 1][worlds[x]] >> worlds[y] & 1 == 1,
            })
        };
        (0..size.pow(3)).all(|number| {
            let with =
                |witness| [number % size, number / size % size, number / size / size, witness];
            let is_met = |links: &Vec<Link>| (0..size).any(|witness| all(links, with(witness)));
            !all(&self.premises, with(0)) || self.alternatives.iter().any(is_met)
        })
    }
}

fn conditions(modalities: usize) -> impl Strategy<Value = RandomCondition> {
    let links = move |variables: usize, count| {
        let relation = prop_oneof![1 => Just(0), 6 => 1..=modalities];
        prop::collection::vec((0..variables, relation, 0..variables), count)
    };
    let alternatives = prop_oneof![1 => Just(0), 6 => Just(1), 3 => Just(2), 1 => Just(3)]
        .prop_flat_map(move |count| prop::collection::vec(links(4, 1..=2), count));
    (links(3, 0..=2), alternatives)
        .prop_map(|(premises, alternatives)| RandomCondition { premises, alternatives })
}

#[derive(Clone, Debug)]
struct FramedCase {
    case: Case,
    conditions: Vec<RandomCondition>,
}

fn framed_cases() -> impl Strategy<Value = FramedCase> {
    (cases(3), any::<bool>()).prop_flat_map(|(mut case, is_k)| {
        if is_k {
            case.logics.fill(Logic::K);
        }
        // Each modality occurs, so that the conditions can speak of it.
        let modalities = case.logics.len();
        for modality in 0..modalities {
            use crate::modal::testing::Expression::{Constant, Modal};
            case.premises.push(Modal(true, modality, Constant(true).into()));
        }
        prop::collection::vec(conditions(modalities), 1..=2)
            .prop_map(move |conditions| FramedCase { case: case.clone(), conditions })
    })
}

impl FramedCase {
    fn header(&self) -> String {
        header(&self.case) + &self.conditions.iter().map(RandomCondition::text).collect::<String>()
    }

    /// Tries every model with up to three worlds, or two if there are two modalities.
    fn has_small_countermodel(&self) -> bool {
        let logics = &self.case.logics;
        (1..=4 - logics.len()).any(|size| {
            let of_logic = |logic: &Logic| -> Vec<Rows> {
                let is_frame = |rows: &Rows| logic.conditions().iter().all(|&c| meets(rows, c));
                relations(size).filter(is_frame).collect()
            };
            let seconds = logics.get(1).map_or(vec![Rows::new()], of_logic);
            let is_refuted_on = |frame: &[&Rows]| {
                self.conditions.iter().all(|condition| condition.holds(frame))
                    && (0..1u64 << (2 * size))
                        .any(|bits| self.case.is_refuted_by(frame, [bits, bits >> size]))
            };
            let firsts = of_logic(&logics[0]);
            firsts.iter().any(|first| seconds.iter().any(|second| is_refuted_on(&[first, second])))
        })
    }

    /// The document that the prover writes. Frames are undecidable, so there may be none.
    fn written(&self, worlds: WorldNotation) -> Option<String> {
        let document = Document::read(self.header(), &Limits::default());
        assert!(!document.diagnostics.has_errors(), "{}", document.text);
        let limits = Limits { max_steps: 20_000, ..Limits::default() };
        let (question, budget) = (&document.problems[0].question, Budget::default());
        let subject = Subject { question, name: "t", notation: Notation::Unicode, worlds };
        let root = OpenBranch::of(question.statement.denial());
        match close_branch(&question.statement, &root, &Budget::new(limits, Cancel::default())) {
            Ok(Closure::Closed(draft)) => Some(subject.with_tableau(&draft, &budget).unwrap()),
            Ok(Closure::Open(model)) => Some(subject.with_countermodel(&model, &budget).unwrap()),
            Ok(Closure::Lost) => panic!("lost the proof of {}", document.text),
            Err(_) => None,
        }
    }
}

fn notations() -> impl Strategy<Value = WorldNotation> {
    use WorldNotation::{Names, Prefixes, Priest, Schwarz};
    prop::sample::select(vec![Prefixes, Names, Priest, Schwarz])
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_provers_answer_is_certified_and_agrees_with_small_models(
        framed in framed_cases(),
        worlds in notations(),
    ) {
        let has_countermodel = framed.has_small_countermodel();
        let Some(text) = framed.written(worlds) else {
            prop_assert!(!has_countermodel, "{}", framed.header());
            return Ok(());
        };
        let checked = checked(&text);
        let result = &checked.analysis.result;
        prop_assert_eq!(result.verdict(), Verdict::Certified, "{}{:?}", text, result.diagnostics());
        prop_assert_eq!(format::formatted(&checked.document), Some(text.clone()));
        prop_assert!(!(text.starts_with("theorem") && has_countermodel), "{}", text);
        let worlds = text.lines().count() - framed.header().lines().count();
        if text.starts_with("countermodel") && worlds <= 4 - framed.case.logics.len() {
            prop_assert!(has_countermodel, "{}", text);
        }
    }

    #[test]
    fn a_tableau_in_any_notation_is_certified_without_frames_too(
        case in cases(3),
        worlds in notations(),
    ) {
        let text = FramedCase { case, conditions: Vec::new() }.written(worlds).unwrap();
        prop_assert_eq!(verdict(&text), Verdict::Certified, "{}", text);
    }

    #[test]
    fn other_conditions_or_lines_never_get_a_false_statement_certified(
        mut framed in framed_cases(),
        other in conditions(1),
        (kind, first, second) in (0..6usize, 0..99usize, 0..99usize),
        is_cited: bool,
    ) {
        let Some(text) = framed.written(WorldNotation::Names) else { return Ok(()) };
        let is_proof = text.starts_with("theorem");
        let text = if is_cited { text } else { without_citations(&text) };
        let mut rows: Vec<String> =
            text.lines().skip(framed.header().lines().count()).map(str::to_owned).collect();
        let (at, other_row) = (first % rows.len(), second % rows.len());
        match kind {
            0 => drop(rows.remove(at)),
            1 => rows.swap(at, other_row),
            2 => rows[at] = rows[at].replacen('v', "w", 1).replacen('u', "v", 1),
            _ => {}
        }
        framed.conditions[0] = other;
        let header = framed.header();
        let header = if is_proof { header } else { header.replacen("theorem", "countermodel", 1) };
        let text = header + &rows.join("\n");
        // `verdict` also asserts that the kernel agrees with the rule checker.
        if verdict(&text) == Verdict::Certified && (is_proof || rows.len() <= 2) {
            prop_assert_eq!(framed.has_small_countermodel(), !is_proof, "{}", text);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_offered_move_is_right_under_frame_conditions(
        framed in framed_cases(),
        choices in prop::collection::vec(0..99usize, 1..10),
    ) {
        if framed.written(WorldNotation::Names).is_none() {
            return Ok(());
        }
        let mut text = framed.header() + "  _\n";
        let expected = verdict(&text);
        for choice in choices {
            let mut source = OpenText::new(text.clone(), Naming::Tableau, Default::default(), Limits::default());
            let (focus, reading) = Default::default();
            let open = source.file().moves(PanelQuery { focus, reading, shows_inferred: false });
            let Some(open) = open.filter(|open| !open.moves.is_empty()) else { break };
            text = Edit::apply_all(&open.moves[choice % open.moves.len()].edits, &text);
        }
        let analysis = checked(&text).analysis;
        prop_assert!(!analysis.outcomes[0].has_mistakes, "{}{:?}", text, analysis.result.diagnostics());
        // The move `open` makes a false theorem its countermodel.
        let is_refuted = text.starts_with("countermodel") && expected == Verdict::Rejected;
        prop_assert_eq!(verdict(&text), if is_refuted { Verdict::Certified } else { expected }, "{}", text);
        prop_assert!(is_refuted || text.starts_with("theorem"));
    }
}

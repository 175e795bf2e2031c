//! Why a node of a decide tree fails on its branch.

use super::explain::{Explainer, Fault, IndexPair};
use super::search::{Cursor, moves};
use crate::base::text::counted;
use crate::base::{Code, Detail, Edit, Span};
use crate::checkers::problem::{
    ByNode, Fact, Index, Meaning, Move, Pairing, TreeId, TreeNode, WrittenIndex,
};
use crate::checkers::write;
use crate::language::Reading;
use crate::modal::Node;

/// The fault of the node at `id`, unless it is an index that names nothing, which is a lint.
/// `taken` holds the moves of the node's ancestors.
pub(super) fn diagnose(
    cursor: &mut Cursor,
    id: TreeId,
    taken: &ByNode<Option<Move>>,
    reading: Reading,
) -> Option<Fault> {
    let node = &cursor.problem.tree()[id];
    let is_sound = |index| {
        !matches!(cursor.indexes.meaning(index), Meaning::Nothing { .. } | Meaning::Unreadable)
    };
    let pairing = Pairing::of(&cursor.indexes, node.index.index);
    if !is_sound(node.index.index)
        || (pairing.is_some() && node.other.index != Index::NONE && !is_sound(node.other.index))
    {
        return None;
    }
    // The instances that could be applied here, each with what it would add.
    let instances = moves::of_kind(&mut cursor.indexes, &cursor.branch, Pairing::Instance);
    let instances: Vec<_> = instances
        .into_iter()
        .map(|step| (step, step.adds(&mut cursor.indexes, 0).to_vec()))
        .collect();
    let possible = match pairing
        .filter(|&pairing| pairing == Pairing::Instance || cursor.branch.has(node.index.index))
    {
        Some(_) => moves::on(&mut cursor.indexes, &cursor.branch, &[node.index.index]),
        None => Vec::new(),
    };
    let possible = possible
        .into_iter()
        .filter(|&step| cursor.branch.repeats(&mut cursor.indexes, step).is_none())
        .collect();
    let explainer = Explainer::new(cursor.problem, &cursor.indexes, reading);
    Some(Diagnosis { cursor, explainer, id, node, taken, instances, possible }.fault())
}

struct Diagnosis<'a> {
    cursor: &'a Cursor<'a>,
    explainer: Explainer<'a>,
    id: TreeId,
    node: &'a TreeNode,
    taken: &'a ByNode<Option<Move>>,
    instances: Vec<(Move, Vec<Fact>)>,
    /// The new moves on the node's index that the branch allows, whatever the entries say.
    possible: Vec<Move>,
}

impl Diagnosis<'_> {
    fn quoted(&self, index: Index) -> String {
        self.explainer.printer.quoted(index)
    }

    fn fault(&self) -> Fault {
        let (Cursor { problem, indexes, branch, .. }, node) = (self.cursor, self.node);
        let (index, children) = (node.index.index, problem.tree().children(self.id).count());
        match indexes.meaning(index) {
            Meaning::Open => {
                let shape = if node.more_children.is_some() { "at least " } else { "" };
                let second = if matches!(node.other.index, Index::HOLE) {
                    ""
                } else {
                    " and this second index"
                };
                let message = format!(
                    "no step on this branch fits this node, with {shape}{}{second}",
                    counted(children, "child", "children")
                );
                return Fault::new(Code::UnfillableHole, node.head, message);
            }
            Meaning::World => {
                return Fault::new(
                    Code::InvalidIndex,
                    node.index.span,
                    format!(
                        "{} names a world, and a node needs a formula or an axiom",
                        self.quoted(index)
                    ),
                );
            }
            Meaning::Formula { .. } if self.id == TreeId::ROOT && index != Index::ROOT => {
                let message = format!(
                    "the root must decide on `eind`, the theorem, but this is {}",
                    self.quoted(index)
                );
                return Fault::new(Code::RootNotEind, node.index.span, message);
            }
            Meaning::Formula { .. } if !branch.has(index) => return self.not_on_branch(node.index),
            _ => {}
        }
        let Some(arity) = Move::arity(indexes, index) else {
            return self.explainer.unusable_axiom(node.index);
        };
        if children < arity && node.more_children.is_none() {
            return self.too_few_children(children, arity);
        }
        if let Some((bound, span)) = problem.bound().filter(|_| self.cursor.is_at_bound(index)) {
            let detail = Detail::new(format!(
                "this is decision {} on {} on this branch, and the bound is {bound}",
                bound + 1,
                self.quoted(index)
            ));
            return Fault::new(
                Code::BoundExceeded,
                node.head,
                detail
                    .related(span, "the bound")
                    .fix("Raise the bound", [Edit::replace(span, write::bound(bound + 1))]),
            );
        }
        let pairing = Pairing::of(indexes, index).unwrap_or(Pairing::Literals);
        if indexes.is_labelled() {
            return self.no_entry_serves(pairing);
        }
        let step = Move { index, other: node.other.index };
        if problem.is_hole(node.other) {
            let what = if pairing == Pairing::World {
                "no world that this branch has created fits"
            } else {
                "no literal on this branch closes"
            };
            return Fault::new(
                Code::UnfillableHole,
                node.other.span,
                format!("{what} {}", self.quoted(index)),
            );
        }
        if !step.is_well_formed(indexes) {
            return self.explainer.mismatch(pairing, self.pair(), Some(branch));
        }
        self.lacks(step, node.other.span)
    }

    fn pair(&self) -> IndexPair<'_> {
        let is_dia =
            Pairing::of(&self.cursor.indexes, self.node.index.index) == Some(Pairing::World);
        IndexPair {
            noun: if is_dia { "step" } else { "leaf" },
            span: self.node.head,
            first: self.node.index,
            second: self.node.other,
        }
    }

    fn too_few_children(&self, children: usize, arity: usize) -> Fault {
        let (indexes, node) = (&self.cursor.indexes, self.node);
        let subject = self.quoted(node.index.index);
        let enters_world = Pairing::of(indexes, node.index.index) == Some(Pairing::World)
            && indexes.is_world(node.other.index);
        let closes = children == 0 && indexes.formula(node.other.index).is_some() && !enters_world;
        if closes {
            return self.explainer.mismatch(
                Pairing::Literals,
                IndexPair { noun: "leaf", ..self.pair() },
                Some(&self.cursor.branch),
            );
        }
        if children == 0 && matches!(indexes.node(node.index.index), Some(Node::Negative(_))) {
            let hint = self.explainer.complement_hint(node.index.index, Some(&self.cursor.branch));
            let detail = Detail::new(format!(
                "a leaf starts with its {} literal, but this one starts with {subject}",
                self.explainer.words().first_sign
            ));
            return Fault::new(Code::LiteralOrder, node.head, detail.and(hint));
        }
        let written = if children == 0 { "none".to_owned() } else { children.to_string() };
        let detail = Detail::new(format!(
            "a step on {subject} needs {}, but this one has {written}",
            counted(arity, "child", "children")
        ));
        Fault::new(Code::MissingChild, node.head, detail.related(node.list, "its children"))
    }

    fn not_on_branch(&self, written: WrittenIndex) -> Fault {
        let detail = Detail::new(format!("{} is not on this branch", self.quoted(written.index)));
        Fault::new(Code::NotOnBranch, written.span, self.how_to_add(detail, written.index))
    }

    /// Says which step would bring the formula `index` nearer, or which split ruled it out.
    fn how_to_add(&self, detail: Detail, index: Index) -> Detail {
        let Cursor { problem, indexes, branch, .. } = self.cursor;
        let Some((step, child)) = branch.next_towards(indexes, index) else { return detail };
        let subject = self.quoted(step.index);
        let split = problem
            .tree()
            .way_to(self.id)
            .into_iter()
            .find(|&(ancestor, _)| self.taken[ancestor] == Some(step));
        if let Some((ancestor, _)) = split {
            let side = ["first", "second"][child.min(1)];
            return detail
                .and(format!("it belongs under the {side} child of the split on {subject}"))
                .related(problem.tree()[ancestor].head, "that split");
        }
        let is_last = Move::making(indexes, index).is_some_and(|(last, _)| last == step);
        let effect = if is_last { "would add it" } else { "is the next on the way to it" };
        detail.and(format!(
            "the step `{}`, on {subject}, {effect}",
            self.explainer.printer.node(step)
        ))
    }

    /// The first thing that a well-formed move needs and the branch does not have.
    fn lacks(&self, step: Move, span: Span) -> Fault {
        let (Cursor { indexes, branch, .. }, printer) = (self.cursor, self.explainer.printer);
        match step.needs(indexes).into_iter().find(|&fact| !branch.holds(fact)) {
            Some(Fact::World(world)) => {
                let detail = Detail::new(format!(
                    "world {} has not been created on this branch",
                    printer.prefix(world)
                ));
                let detail = match indexes.formula(world) {
                    Some(_) if branch.has(world) => detail.and(format!(
                        "the step `{}`, on {}, would create it",
                        printer.node(Move::on(world)),
                        self.quoted(world)
                    )),
                    Some(_) => self.how_to_add(
                        detail.and(format!(
                            "its {}, {}, is not here yet",
                            self.explainer.words().of_box,
                            self.quoted(world)
                        )),
                        world,
                    ),
                    None => detail.and(format!(
                        "it is `{}`, which a step on that axiom creates",
                        printer.index(world)
                    )),
                };
                Fault::new(Code::WorldNotCreated, span, detail)
            }
            Some(edge @ Fact::Edge(from, to)) => {
                let adding = self.instances.iter().find(|(_, adds)| adds.contains(&edge));
                let hint = adding.map(|(step, _)| {
                    format!(
                        "apply `{}` to {}",
                        printer.index(step.index),
                        printer.worlds(step.other)
                    )
                });
                let detail = Detail::new(format!(
                    "no edge from {} to {} on this branch",
                    printer.prefix(from),
                    printer.prefix(to)
                ));
                Fault::new(Code::WorldNotAccessible, span, detail.and(hint))
            }
            Some(Fact::Formula(index)) => self.not_on_branch(WrittenIndex::at(index, span)),
            None => self.missing_entry(),
        }
    }

    /// In the labelled formats: why none of the entries for the node's index can be used.
    fn no_entry_serves(&self, pairing: Pairing) -> Fault {
        let (Cursor { problem, indexes, branch, entries, .. }, index) =
            (self.cursor, self.node.index.index);
        let unused = entries.partners(index).iter().map(|&other| Move { index, other });
        let unused = unused.filter(|&step| {
            pairing != Pairing::Instance
                || entries.copies(indexes, step) > self.cursor.uses(step.other)
        });
        let lacking =
            |step: &Move| step.needs(indexes).iter().filter(|&&fact| !branch.holds(fact)).count();
        let Some(nearest) = unused.min_by_key(lacking) else { return self.missing_entry() };
        let entry = problem
            .list(pairing)
            .entries
            .iter()
            .find(|entry| problem.entry_move(pairing, entry) == nearest);
        let fault = self.lacks(nearest, self.node.head);
        Fault {
            detail: fault.detail.related(entry.map(|entry| entry.span), "this entry needs it"),
            ..fault
        }
    }

    fn missing_entry(&self) -> Fault {
        let (Cursor { problem, indexes, entries, .. }, index) =
            (self.cursor, self.node.index.index);
        let pairing = Pairing::of(indexes, index).unwrap_or(Pairing::Literals);
        let (word, subject) = (problem.format().entry(pairing).text(), self.quoted(index));
        let message = match entries.partners(index) {
            [] => format!("this step on {subject} needs a valid `{word}`, and there is none"),
            _ => format!("every `{word}` for {subject} is used up on this branch"),
        };
        let hint = self.possible.first().map(|&step| {
            format!("`{}` would fit here", self.explainer.printer.entry(problem.format(), step))
        });
        Fault::new(
            Code::MissingEntry,
            self.node.head,
            Detail::new(message).and(hint).related(problem.list(pairing).span, "the entries"),
        )
    }
}

//! The small edits that all rewrites are made of.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::line_end;
use crate::base::{Edit, Span, Stop};
use crate::checkers::problem::{
    Derivation, Entry, Move, Pairing, Problem, StepId, TreeId, TreeNode,
};
use crate::checkers::syntax::format::NodeIndent;
use crate::checkers::syntax::{TermLexer, TermTokenKind, comments};
use crate::checkers::write;
use crate::checkers::write::Writer;

/// Collects the edits to one problem.
pub(crate) struct Editor<'a> {
    text: &'a str,
    pub(super) problem: &'a Problem,
    edits: Vec<Edit>,
    pub(super) definitions: Changes,
}

/// The changes to the definitions, until they become edits.
#[derive(Default)]
pub(super) struct Changes {
    /// `NAME = INDEX` each.
    pub added: Vec<String>,
    /// New values, by the definition's number.
    pub values: FxHashMap<usize, String>,
    pub removed: FxHashSet<usize>,
}

impl<'a> Editor<'a> {
    pub fn new(text: &'a str, problem: &'a Problem) -> Editor<'a> {
        Editor { text, problem, edits: Vec::new(), definitions: Changes::default() }
    }

    /// The edits, with the file's own line ends.
    pub fn finish(mut self) -> Vec<Edit> {
        self.edit_definitions();
        let newline = line_end(self.text);
        for edit in self.edits.iter_mut().filter(|_| newline != "\n") {
            edit.text = edit.text.replace("\r\n", "\n").replace('\n', newline);
        }
        self.edits.sort_by_key(|edit| edit.span);
        self.edits
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The indentation of the line that `offset` is on.
    pub fn indent(&self, offset: u32) -> usize {
        let before = &self.text.as_bytes()[..offset as usize];
        let start = memchr::memrchr2(b'\n', b'\r', &before[before.len().saturating_sub(1024)..])
            .map_or(0, |at| before.len().saturating_sub(1024) + at + 1);
        before[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
    }

    /// Replaces whole tokens. The comments among them go before the new text.
    pub fn replace(&mut self, span: Span, new: &str) {
        let mut text = String::new();
        for comment in comments(self.text, span) {
            let follows_code = text.is_empty()
                && self.text[..span.start as usize].ends_with(|c: char| !c.is_whitespace());
            text.extend([
                if follows_code { " " } else { "" },
                self.text(comment),
                "\n",
                &" ".repeat(self.indent(span.start)),
            ]);
        }
        // Where a bracket parted two words, a space must.
        let is_word = |c: char| !c.is_whitespace() && !"()[],.|".contains(c);
        let joins_before = self.text[..span.start as usize].ends_with(is_word)
            && text.is_empty()
            && new.starts_with(is_word);
        let joins_after =
            self.text[span.end as usize..].starts_with(is_word) && new.ends_with(is_word);
        let [before, after] = [joins_before, joins_after].map(|joins| if joins { " " } else { "" });
        self.edits.push(Edit::replace(span, [before, &text, new, after].concat()));
    }

    pub fn insert(&mut self, at: u32, text: String) {
        self.edits.push(Edit::insert(at, text));
    }

    /// Like [`Editor::replace`], unless only parentheses and spacing would change.
    pub fn respell(&mut self, span: Span, new: &str) {
        if Editor::words(self.text(span)) != Editor::words(new) {
            self.replace(span, new);
        }
    }

    /// An index or an entry without its parentheses, which arities make needless, and its comments.
    pub fn words(text: &str) -> String {
        let is_word = |kind| {
            !matches!(
                kind,
                TermTokenKind::Comment | TermTokenKind::OpenParen | TermTokenKind::CloseParen
            )
        };
        let tokens = TermLexer::new(text, 0).filter(|token| is_word(token.kind));
        tokens.map(|token| &text[token.span.range()]).collect::<Vec<_>>().join(" ")
    }

    /// The text of `span` after the edits so far.
    pub(super) fn edited(&self, span: Span) -> String {
        let relative = |edit: &Edit| {
            Edit::replace(
                Span::new(edit.span.start - span.start, edit.span.end - span.start),
                &edit.text,
            )
        };
        let within = self.edits.iter().filter(|edit| span.covers(edit.span));
        Edit::apply_all(&within.map(relative).collect::<Vec<_>>(), self.text(span))
    }

    /// Puts a subtree in the place of the one at `span`.
    pub fn replace_subtree(
        &mut self,
        span: Span,
        writer: &Writer,
        derivation: &Derivation,
        root: StepId,
    ) -> Result<(), Stop> {
        let mut text = String::new();
        writer.subtree(&mut text, derivation, root, NodeIndent::branch(self.indent(span.start)))?;
        self.replace(span, &text);
        Ok(())
    }

    /// Gives a node more children, in place of its `_` or after those it has.
    pub fn add_children(
        &mut self,
        id: TreeId,
        writer: &Writer,
        derivation: &Derivation,
        roots: &[StepId],
    ) -> Result<(), Stop> {
        let indent =
            self.indent_of_children(id, self.problem.tree().children(id).count() + roots.len());
        let mut children = Vec::new();
        for &root in roots {
            let mut text = String::new();
            writer.subtree(&mut text, derivation, root, indent)?;
            children.push(text);
        }
        self.add_written_children(id, &children, indent);
        Ok(())
    }

    /// Where the children of a node stand, once it has `count` of them.
    pub fn indent_of_children(&self, id: TreeId, count: usize) -> NodeIndent {
        NodeIndent::branch(self.indent(self.problem.tree()[id].span.start)).children(count)
    }

    /// Like [`Editor::add_children`], for children that are text already.
    pub fn add_written_children(&mut self, id: TreeId, children: &[String], indent: NodeIndent) {
        let node: &TreeNode = &self.problem.tree()[id];
        let written: Vec<Span> =
            self.problem.tree().children(id).map(|child| self.problem.tree()[child].span).collect();
        let on_new_line = |child: &String| format!("\n{}{child}", " ".repeat(indent.columns));
        let new = children.iter().map(on_new_line).collect::<Vec<_>>().join(",");
        match (node.more_children, written.last()) {
            (Some(hole), _) => self.replace(hole, &format!("[{new}]")),
            (None, Some(last)) if self.is_plain_list(node.list, *last) => {
                self.insert(last.end, format!(",{new}"))
            }
            (None, _) => {
                let old: String =
                    written.iter().map(|&child| format!("{},", self.code(child))).collect();
                self.replace(node.list, &format!("[{old}{new}]"));
            }
        }
    }

    /// Puts a chain of steps above the subtree at `span`.
    pub fn wrap(&mut self, span: Span, writer: &Writer, steps: &[Move]) {
        let mut above = String::new();
        for &step in steps {
            above.push('(');
            writer.head(&mut above, step);
            above.extend([" [\n", &" ".repeat(self.indent(span.start))]);
        }
        self.insert(span.start, above);
        self.insert(span.end, "])".repeat(steps.len()));
    }

    /// Cuts a list short after the elements that are kept. Those may have edits of their own, so
    /// a list that would have to be rewritten around them is left as it is.
    pub fn drop_last_elements(&mut self, list: Span, elements: &[(Span, bool)]) {
        let is_plain = elements.last().is_some_and(|&(last, _)| self.is_plain_list(list, last));
        if is_plain || elements.iter().all(|&(_, is_kept)| !is_kept) {
            self.edit_list(list, elements, &[], false);
        }
    }

    /// The text of `span` without its comments.
    pub fn code(&self, span: Span) -> String {
        let relative = |comment: Span| {
            Edit::replace(Span::new(comment.start - span.start, comment.end - span.start), " ")
        };
        Edit::apply_all(
            &comments(self.text, span).map(relative).collect::<Vec<_>>(),
            self.text(span),
        )
    }

    /// Whether `list` is `[…, last]`, with commas and no tail.
    fn is_plain_list(&self, list: Span, last: Span) -> bool {
        let after = TermLexer::new(&self.text[..list.end as usize], last.end)
            .filter(|token| token.kind != TermTokenKind::Comment);
        let kinds: Vec<TermTokenKind> = after
            .map(|token| token.kind)
            .filter(|&kind| kind != TermTokenKind::CloseParen)
            .take(2)
            .collect();
        kinds == [TermTokenKind::CloseList]
    }

    /// Removes the elements of a list that are not kept, and adds `new` ones in the place of the
    /// first of those, or else at the end.
    fn edit_list(
        &mut self,
        list: Span,
        elements: &[(Span, bool)],
        new: &[String],
        drops_tail: bool,
    ) {
        let last_kept = elements.iter().rposition(|&(_, is_kept)| is_kept);
        if new.is_empty() && !drops_tail && elements.iter().all(|&(_, is_kept)| is_kept) {
            return;
        }
        let column = self.indent(elements.last().map_or(list.start, |(last, _)| last.start));
        let is_first_line = elements.last().is_none_or(|(last, _)| {
            !self.text(Span::new(list.start, last.start)).contains(['\n', '\r'])
        });
        let separator = format!(",\n{}", " ".repeat(column + usize::from(is_first_line)));
        let Some(&(last, _)) = elements.last().filter(|(last, _)| self.is_plain_list(list, *last))
        else {
            let kept =
                elements.iter().filter(|(_, is_kept)| *is_kept).map(|&(span, _)| self.code(span));
            let all: Vec<String> = kept.chain(new.iter().cloned()).collect();
            let tail = if !drops_tail
                && self
                    .problem
                    .given
                    .lists()
                    .into_iter()
                    .flatten()
                    .any(|l| l.span == list && l.more.is_some())
            {
                " | _"
            } else {
                ""
            };
            return self.replace(list, &format!("[{}{tail}]", all.join(&separator)));
        };
        let replaced =
            elements.iter().position(|&(_, is_kept)| !is_kept).filter(|_| !new.is_empty());
        let last_kept = last_kept.max(replaced);
        for (position, &(span, _)) in elements
            .iter()
            .enumerate()
            .take(last_kept.map_or(0, |last| last + 1))
            .filter(|(_, (_, is_kept))| !is_kept)
        {
            if replaced == Some(position) {
                self.replace(span, &new.join(&separator));
            } else {
                self.replace(Span::new(span.start, elements[position + 1].0.start), "");
            }
        }
        let end = last_kept.map_or(elements[0].0.start, |position| elements[position].0.end);
        if end < last.end {
            self.replace(Span::new(end, last.end), "");
        }
        if replaced.is_none() && !new.is_empty() {
            self.insert(last.end, format!("{separator}{}", new.join(&separator)));
        }
    }

    /// Adds the entries for `new` to their lists, and removes those that `keeps` refuses. A list's
    /// own `_` goes if `fills` says so.
    pub fn edit_entries(
        &mut self,
        writer: &Writer,
        new: &[Move],
        keeps: impl Fn(Pairing, &Entry) -> bool,
        fills: impl Fn(Span) -> bool,
    ) {
        for pairing in Pairing::ALL {
            let list = self.problem.list(pairing);
            // An entry for several axioms stays if any of them does.
            let same_text = list.entries.chunk_by(|a, b| a.span == b.span);
            let elements: Vec<_> = same_text
                .map(|parts| (parts[0].span, parts.iter().any(|entry| keeps(pairing, entry))))
                .collect();
            let texts = new
                .iter()
                .filter(|step| Pairing::of(writer.indexes, step.index) == Some(pairing))
                .map(|&step| {
                    let mut text = String::new();
                    writer.entry(&mut text, step);
                    text
                });
            self.edit_list(
                list.span,
                &elements,
                &texts.collect::<Vec<_>>(),
                list.more.is_some_and(&fills),
            );
        }
    }

    /// Raises the bound, if there is one, to at least `count`.
    pub fn allow_decisions(&mut self, count: usize) {
        if let Some((_, span)) = self.problem.bound().filter(|&(bound, _)| bound < count) {
            self.replace(span, &write::bound(count));
        }
    }
}

//! The worlds of a countermodel: `WORLD: ATOMS [sees [MODALITY] WORLD, …]`.

use rustc_hash::FxHashMap;

use super::DocumentReader;
use super::header::Stated;
use crate::base::text::{abbreviated, listed};
use crate::base::{Code, Detail, Edit, Span, Stop};
use crate::modal::{Atom, Edge, Modality, Names, Statement};
use crate::statement::{Extent, FUTURE, PAST, Term, Unreadable, is_part_of_world, modality_name};
use crate::tableau::problem::{Keyword, ListedModel, WorldRow};
use crate::tableau::syntax::marks::{DASHES, eat_ending};
use crate::tableau::syntax::row::{RowParts, StatedWords};
use crate::tableau::syntax::scan::{Scan, error};

/// A model whose edges still go by names, since a world may be listed after those that see it.
#[derive(Default)]
pub(super) struct NamedWorlds<'t> {
    listed: ListedModel,
    numbers: FxHashMap<&'t str, u32>,
    sights: Vec<Sight<'t>>,
    /// The atoms by their text, which spares reading each again.
    atoms: FxHashMap<&'t str, Atom>,
}

struct Sight<'t> {
    from: u32,
    modality: Option<Scan<'t>>,
    to: Scan<'t>,
}

/// Takes the name of a listed world. It may also have hyphens, since no formula stands beside it.
fn take_name<'t>(scan: &mut Scan<'t>) -> (&'t str, Span) {
    scan.take_while(|c| c == '-' || is_part_of_world(c))
}

/// Whether a `body` is a tableau. `1: p` could be a line of a model too, so this looks for a line
/// that only one of them can have. `None` if there is no such line.
fn is_tableau<'t>(
    mut body: impl Iterator<Item = Scan<'t>>,
    stated_words: StatedWords,
) -> Option<bool> {
    body.find_map(|line| {
        let mut rest = line;
        if !take_name(&mut rest).0.is_empty() && rest.eat(&[":"]).is_some() {
            let has_edges = rest.split_at_last("sees").is_some();
            return (has_edges
                || Extent::has_connective(rest.text, rest.span(), stated_words.letters))
            .then_some(!has_edges);
        }
        let mut rest = line;
        let is_row = rest.eat(&DASHES).is_some()
            || rest.line_number().is_some()
            || eat_ending(&mut rest).is_some()
            || RowParts::of(line, StatedWords { atoms: None, ..stated_words }).is_some();
        is_row.then_some(true)
    })
}

impl<'t> DocumentReader<'t> {
    /// Whether the body that comes next lists a model world by world.
    pub(super) fn lists_worlds(&self, stated: &Stated) -> bool {
        let is_tableau = || is_tableau(self.lines_ahead(), self.stated_words());
        match stated.header.keyword {
            Keyword::Countermodel => is_tableau() != Some(true),
            Keyword::Exercise => is_tableau().map_or_else(|| self.is_one_world(stated), |it| !it),
            Keyword::Theorem | Keyword::Model => false,
        }
    }

    /// Whether the body is one world with atoms of the statement. A premise starts a tableau.
    fn is_one_world(&self, stated: &Stated) -> bool {
        let mut lines = self.lines_ahead();
        let (Some(mut line), None) = (lines.next(), lines.next()) else { return false };
        if take_name(&mut line).0.is_empty() || line.eat(&[":"]).is_none() {
            return false;
        }
        let atom = |written: Scan| self.reader.forms.atoms.find(written.rest()).map(Atom);
        let Some(atoms) = line.list().map(atom).collect::<Option<Vec<Atom>>>() else {
            return false;
        };
        let mut premises = stated.argument.iter().flat_map(|(premises, _)| premises);
        !premises
            .any(|&it| matches!(self.reader.terms.get(it), Term::Atom(atom) if atoms == [atom]))
    }

    pub(super) fn worlds(&mut self) -> Result<NamedWorlds<'t>, Stop> {
        let mut worlds = NamedWorlds::default();
        let mut bytes = 0;
        while let Some(line) = self.body_line(bytes)? {
            let before = (worlds.sights.len(), worlds.listed.atoms.len());
            let read = self.world(line.scan.without_comment(), &mut worlds);
            self.report(read)?;
            bytes = size_of::<(WorldRow, Vec<Atom>)>()
                + (worlds.sights.len() - before.0) * size_of::<(Edge, Span)>()
                + (worlds.listed.atoms.len() - before.1) * size_of::<(Atom, Span)>();
        }
        Ok(worlds)
    }

    fn world(
        &mut self,
        mut scan: Scan<'t>,
        worlds: &mut NamedWorlds<'t>,
    ) -> Result<(), Unreadable> {
        let start = scan;
        let (name, name_span) = take_name(&mut scan);
        if name.is_empty() || scan.eat(&[":"]).is_none() {
            return Err(start.expected("a world, such as `1: p, q sees 1.1`"));
        }
        let from = worlds.listed.rows.len() as u32;
        if let Some(&first) = worlds.numbers.get(name) {
            let detail =
                Detail::new(format!("the world `{}` is listed twice", abbreviated(name, 40)))
                    .related(worlds.listed.rows[first as usize].name, "it is first listed here");
            return Err(error(Code::DuplicateName, name_span, detail));
        }
        worlds.numbers.insert(name, from);
        worlds.listed.rows.push(WorldRow { span: start.span(), name: name_span });
        worlds.listed.lines.push(start.span());
        worlds.listed.model.valuation.push(Vec::new());

        // With no world after it, `sees` is an atom.
        let split = scan.split_at_last("sees").filter(|(_, sees)| {
            let after = sees.rest()["sees".len()..].trim_start();
            !after.is_empty() && !after.starts_with(',')
        });
        if let Some((atoms, mut sees)) = split {
            scan = atoms.rest().strip_suffix(',').map_or(atoms, |before| atoms.first(before.len()));
            sees.advance("sees".len());
            for seen in sees.list() {
                worlds.sights.push(sight(from, seen)?);
            }
        }
        for written in scan.list() {
            if written.rest().starts_with(['¬', '~', '-', '!']) {
                let message = "list only the atoms that are true; all others are false";
                return Err(error(Code::UnexpectedTerm, written.span(), message));
            }
            let atom = match worlds.atoms.get(written.rest()) {
                Some(&atom) => atom,
                None => {
                    let atom = self.reader.atom(written.text, written.span())?;
                    *worlds.atoms.entry(written.rest()).or_insert(atom)
                }
            };
            worlds.listed.model.valuation[from as usize].push(atom);
            worlds.listed.atoms.push((atom, written.span()));
        }
        Ok(())
    }

    /// Turns names into edges. Without a statement, no modality is known to be wrong.
    pub(super) fn resolve_model(
        &mut self,
        worlds: NamedWorlds,
        statement: &Statement,
        has_statement: bool,
    ) -> Result<ListedModel, Stop> {
        let NamedWorlds { mut listed, numbers, sights, .. } = worlds;
        // Without an edge, it makes no difference what a world is called.
        if let Some(text) = sights.first().map(|sight| sight.to.text) {
            self.doubt_worlds(text, listed.rows.iter().map(|row| row.name));
        }
        for sight in sights {
            self.budget.tick()?;
            let to = numbers.get(sight.to.rest()).copied().ok_or_else(|| self.unlisted(sight.to));
            let modality =
                if has_statement { modality(&sight, statement) } else { Ok(Modality::default()) };
            if let Some((to, modality)) = self.report(to.and_then(|to| Ok((to, modality?))))? {
                listed.model.edges.push(Edge { from: sight.from, modality, to });
                listed.mentions.push((to, sight.to.span()));
            }
        }
        Ok(listed)
    }

    fn unlisted(&self, world: Scan) -> Unreadable {
        let (name, shown) = (world.rest(), abbreviated(world.rest(), 40));
        let line_end = world.text[self.end as usize..].find(['\n', '\r']);
        let at = line_end.map_or(world.text.len() as u32, |offset| self.end + offset as u32);
        let line = format!("{}  {name}:", crate::base::text::line_end(world.text));
        let detail = Detail::new(format!("the world `{shown}` has no line of its own"))
            .fix(format!("Add the world `{shown}`"), [Edit::insert(at, line)]);
        error(Code::UndefinedName, world.span(), detail.unfinished_work())
    }
}

/// In tense logic, `[F] t` in the line of `s` says the same as `[P] s` in that of `t`.
pub(super) fn add_converses(edges: &mut Vec<Edge>, modalities: &Names) {
    let (Some(future), Some(past)) = (modalities.find(FUTURE), modalities.find(PAST)) else {
        return;
    };
    let converse = |edge: &Edge| {
        let other = [(future, past), (past, future)].into_iter().find(|it| it.0 == edge.modality.0);
        Some(Edge { from: edge.to, modality: Modality(other?.1), to: edge.from })
    };
    let converses: Vec<Edge> = edges.iter().filter_map(converse).collect();
    edges.extend(converses);
}

fn sight(from: u32, mut scan: Scan) -> Result<Sight, Unreadable> {
    let mut modality = None;
    if scan.eat(&["["]).is_some() {
        modality = Some(Scan::new(scan.text, scan.take_while(|c| c != ']').1));
        scan.eat(&["]"]).ok_or_else(|| scan.expected("`]`"))?;
    }
    let to = scan;
    if take_name(&mut scan).0.is_empty() {
        return Err(scan.expected("the name of a world"));
    }
    if !scan.is_empty() {
        return Err(scan.expected("`,` between two worlds"));
    }
    Ok(Sight { from, modality, to })
}

/// An edge without a name belongs to the bare □, or else to the only modality.
fn modality(sight: &Sight, statement: &Statement) -> Result<Modality, Unreadable> {
    let names = &statement.forms.modalities;
    let written = sight.modality.map_or("", |name| name.rest());
    if let Some(number) = names.find(&modality_name(written)) {
        return Ok(Modality(number));
    }
    if sight.modality.is_none() && names.count() == 1 {
        return Ok(Modality::default());
    }
    let all: Vec<Modality> = statement.modalities().collect();
    let known = listed(&all, 6, |m| format!("`[{}]`", abbreviated(names.name(m.0), 40)));
    Err(match sight.modality {
        Some(name) => {
            let message = format!(
                "the statement has no modality `[{}]`; it has {known}",
                abbreviated(written, 40)
            );
            error(Code::UndefinedName, name.span(), message)
        }
        None => error(
            Code::MissingTerm,
            sight.to.span(),
            format!("say by which modality this world is seen: {known}"),
        ),
    })
}

//! The modal connectives of TPTP and QMLTP, and the specifications that give each its logic.

use std::sync::Arc;

use super::lists::{Brackets, list, skip_property};
use super::{Scope, atoms};
use crate::base::{Code, Detail};
use crate::modal::{Condition, Logic, Modality};
use crate::statement::file::scan::{FileToken, Scanner, WordClass};
use crate::statement::file::symbols::Symbols;
use crate::statement::logics::check_room_for_logic;
use crate::statement::parts::Parts;
use crate::statement::reader::stack::Prefix;
use crate::statement::{Reader, Refusal, Remark, Source, Unreadable};

/// Each logic, with its names for □ and ◇. Those of the first may be used in any.
const FAMILIES: [[&str; 3]; 5] = [
    ["$modal", "$box", "$dia"],
    ["$alethic_modal", "$necessary", "$possible"],
    ["$deontic_modal", "$obligatory", "$permissible"],
    ["$epistemic_modal", "$knows", "$canKnow"],
    ["$doxastic_modal", "$believes", "$canBelieve"],
];

/// They are about individuals, and so make no difference without quantifiers and equality.
const FIRST_ORDER_PROPERTIES: [&str; 5] =
    ["$domains", "$designation", "$terms", "$constants", "$quantification"];

#[derive(Clone, Copy)]
pub(super) struct ModalOperator {
    modality: Modality,
    is_box: bool,
    /// `$forbidden` is □¬.
    negates: bool,
}

impl ModalOperator {
    pub fn prefixes(self) -> impl Iterator<Item = Prefix> {
        let modal =
            if self.is_box { Prefix::Box(self.modality) } else { Prefix::Dia(self.modality) };
        [modal, Prefix::Not].into_iter().take(if self.negates { 2 } else { 1 })
    }
}

#[derive(Default)]
pub(super) struct Semantics {
    /// What an older specification says of all premises.
    pub consequence: Option<Scope>,
    modalities: Symbols,
    is_specified: bool,
    /// The logic whose own connectives may be used, as far as that is known.
    family: Option<&'static str>,
    named: Vec<(Modality, Logic)>,
    others: Option<Logic>,
    /// The error for `S5U`, should there be several modalities.
    universal: Option<Remark>,
}

impl Semantics {
    /// Reads a modal connective, if one is next: `[.]`, `[#a]`, `{$box(#a)}`, `#box(a)` or `$box`.
    pub fn connective(
        &mut self,
        scanner: &mut Scanner,
        reader: &mut Reader,
    ) -> Result<Option<ModalOperator>, Unreadable> {
        let first = scanner.next;
        if !matches!(first.text, "[.]" | "<.>" | "[" | "<" | "{" | "#" | "$box" | "$dia") {
            return Ok(None);
        }
        scanner.take();
        let (mut is_box, mut negates) = (matches!(first.text, "[.]" | "[" | "$box"), false);
        let mut index = String::new();
        match first.text {
            "[" | "<" => {
                if !scanner.eat(".") {
                    scanner.expect("#")?;
                    index = atoms::term(scanner)?;
                }
                scanner.expect(if is_box { "]" } else { ">" })?;
            }
            "{" | "#" => {
                let name = scanner.take();
                negates = name.text == "$forbidden";
                is_box = match name.text {
                    "box" | "dia" if first.text == "#" => name.text == "box",
                    _ if first.text == "#" => return Err(name.instead_of("`box` or `dia`")),
                    _ => self.is_box(name)?,
                };
                if scanner.eat("(") {
                    if first.text == "{" {
                        scanner.expect("#")?;
                    }
                    index = atoms::term(scanner)?;
                    scanner.expect(")")?;
                }
                if first.text == "{" {
                    scanner.expect("}")?;
                }
            }
            _ => {}
        }
        Ok(Some(ModalOperator { modality: self.modality(&index, reader), is_box, negates }))
    }

    fn modality(&mut self, index: &str, reader: &mut Reader) -> Modality {
        Modality(self.modalities.modality(index, &mut reader.forms.modalities))
    }

    /// Whether the long connective `name` is a □ or a ◇.
    fn is_box(&mut self, name: FileToken) -> Result<bool, Unreadable> {
        let word = if name.text == "$forbidden" { "$obligatory" } else { name.text };
        let Some([family, box_name, _]) =
            FAMILIES.into_iter().find(|names| names[1..].contains(&word))
        else {
            return Err(name.unsupported(format!(
                "the connective {} is not supported; those of normal modal logics are",
                name.quoted()
            )));
        };
        self.keep_to(family, name)?;
        Ok(word == box_name)
    }

    /// `{$knows}` and `{$believes}` in one problem are not one relation, and it can specify only one.
    fn keep_to(&mut self, family: &'static str, place: FileToken) -> Result<(), Unreadable> {
        if family == "$modal" {
            return Ok(());
        }
        match *self.family.get_or_insert(family) {
            known if known == family => Ok(()),
            known => Err(place.unsupported(format!(
                "{} does not belong to `{known}`, which this problem uses",
                place.quoted()
            ))),
        }
    }

    /// `$modal == [ $modalities == $modal_system_S4, … ]`
    pub fn read(
        &mut self,
        source: &Arc<Source>,
        scanner: &mut Scanner,
        reader: &mut Reader,
    ) -> Result<(), Unreadable> {
        let mut brackets = Brackets::open(scanner);
        let name = scanner.take();
        let Some([family, ..]) = FAMILIES.into_iter().find(|names| names[0] == name.text) else {
            let known = FAMILIES.map(|names| names[0]).join(", ");
            return Err(unknown_logic(name, &format!("the logics are {known}")));
        };
        self.specify_once(name)?;
        self.keep_to(family, name)?;
        brackets.assignment(scanner)?;
        list(scanner, |scanner| {
            let mut brackets = Brackets::open(scanner);
            let property = scanner.take();
            brackets.assignment(scanner)?;
            match property.text {
                "$modalities" => self.modalities(source, scanner, reader),
                "$consequence" => {
                    self.consequence = Some(scope(scanner.take())?);
                    Ok(())
                }
                text if FIRST_ORDER_PROPERTIES.contains(&text) => skip_property(scanner),
                _ => Err(property
                    .unsupported(format!("the property {} is not supported", property.quoted()))),
            }?;
            brackets.close(scanner)
        })?;
        brackets.close(scanner)
    }

    /// A system, or a list of axioms, systems and entries such as `{$box(#a)} == …`.
    fn modalities(
        &mut self,
        source: &Arc<Source>,
        scanner: &mut Scanner,
        reader: &mut Reader,
    ) -> Result<(), Unreadable> {
        let mut entry = |scanner: &mut Scanner| {
            let mut brackets = Brackets::open(scanner);
            let place = scanner.next;
            let is_list = place.text == "[" && scanner.second().class == WordClass::Defined;
            let connective = if is_list { None } else { self.connective(scanner, reader)? };
            let Some(ModalOperator { modality, .. }) = connective else {
                let logic = self.logic(source, scanner)?;
                self.others = Some(joined(self.others.unwrap_or_default(), logic));
                return brackets.close(scanner);
            };
            brackets.assignment(scanner)?;
            let logic = self.logic(source, scanner)?;
            self.name(modality, logic, place)?;
            brackets.close(scanner)
        };
        if scanner.next.text == "[" { list(scanner, entry) } else { entry(scanner) }
    }

    /// A system or an axiom, or a list of them.
    fn logic(&mut self, source: &Arc<Source>, scanner: &mut Scanner) -> Result<Logic, Unreadable> {
        let mut logic = Logic::K;
        let mut add = |scanner: &mut Scanner| {
            let brackets = Brackets::open(scanner);
            let token = scanner.take();
            let name = match (
                token.text.strip_prefix("$modal_system_"),
                token.text.strip_prefix("$modal_axiom_"),
            ) {
                (Some("S5U"), _) => {
                    let detail = Detail::new(
                        "a universal relation beside other modalities is not supported",
                    );
                    self.universal = Some(source.remark(detail.at(Code::UnknownLogic, token.span)));
                    "S5"
                }
                (Some(name), _) | (_, Some(name @ ("K" | "M" | "T" | "D" | "4" | "5"))) => name,
                // The system B has the axiom T too.
                (_, Some("B")) => "KB",
                _ => "",
            };
            logic = joined(logic, name.parse().map_err(|_| unknown_logic(token, CUBE))?);
            brackets.close(scanner)
        };
        if scanner.next.text == "[" { list(scanner, add) } else { add(scanner) }?;
        Ok(logic)
    }

    /// `modal([cumulative, rigid, local], [(a, s4), (b, s5)])`. The first list is about individuals,
    /// but for the word that says where premises hold.
    pub fn read_qmltp(
        &mut self,
        scanner: &mut Scanner,
        reader: &mut Reader,
    ) -> Result<(), Unreadable> {
        let name = scanner.take();
        if name.text != "modal" {
            return Err(unknown_logic(name, "only `modal` is"));
        }
        self.specify_once(name)?;
        scanner.expect("(")?;
        list(scanner, |scanner| {
            let word = scanner.take();
            match (word.class, word.text) {
                (_, "global") => self.consequence = Some(Scope::Global),
                (WordClass::Word, _) => {}
                _ => return Err(word.instead_of("a word such as `rigid` or `local`")),
            }
            Ok(())
        })?;
        scanner.expect(",")?;
        let logic = |token: FileToken| token.text.parse().map_err(|_| unknown_logic(token, CUBE));
        if scanner.next.text != "[" {
            self.others = Some(logic(scanner.take())?);
            return scanner.expect(")");
        }
        list(scanner, |scanner| {
            scanner.expect("(")?;
            let place = scanner.next;
            let modality = self.modality(&atoms::term(scanner)?, reader);
            scanner.expect(",")?;
            self.name(modality, logic(scanner.take())?, place)?;
            scanner.expect(")")
        })?;
        scanner.expect(")")
    }

    fn specify_once(&mut self, place: FileToken) -> Result<(), Unreadable> {
        if std::mem::replace(&mut self.is_specified, true) {
            return Err(Unreadable::at(
                Code::DuplicateName,
                place.span,
                "the problem has a logic already",
            ));
        }
        Ok(())
    }

    fn name(
        &mut self,
        modality: Modality,
        logic: Logic,
        place: FileToken,
    ) -> Result<(), Unreadable> {
        check_room_for_logic(self.named.len()).map_err(|why| place.unsupported(why))?;
        if self.named.iter().any(|&(known, other)| known == modality && other != logic) {
            return Err(Unreadable::at(
                Code::DuplicateName,
                place.span,
                "this modality has another logic already",
            ));
        }
        self.named.push((modality, logic));
        Ok(())
    }

    pub fn finish(mut self, parts: &mut Parts) -> Result<(), Refusal> {
        // With one modality, a world of S5 sees all the worlds that matter to it.
        if let Some(error) = self.universal.filter(|_| parts.reader.forms.modalities.count() > 1) {
            return Err(Refusal::Malformed(error.into()));
        }
        parts.logics.others = self.others.unwrap_or_default();
        parts.names_every_logic = self.others.is_some();
        self.named.sort_by_key(|&(modality, _)| modality);
        self.named.dedup();
        for (modality, logic) in self.named {
            parts.set_logic(modality, logic);
        }
        Ok(())
    }
}

const CUBE: &str = "the logics are those built from K and the axioms D, T, B, 4 and 5";

fn unknown_logic(token: FileToken, known: &str) -> Unreadable {
    if matches!(token.class, WordClass::Symbol | WordClass::End) {
        return token.instead_of("a logic");
    }
    Unreadable::at(
        Code::UnknownLogic,
        token.span,
        format!("{} is not supported; {known}", token.quoted()),
    )
}

fn scope(token: FileToken) -> Result<Scope, Unreadable> {
    match token.text {
        "$local" => Ok(Scope::Local),
        "$global" => Ok(Scope::Global),
        _ => Err(token.instead_of("`$local` or `$global`")),
    }
}

fn joined(a: Logic, b: Logic) -> Logic {
    let conditions: Vec<Condition> = [a.conditions(), b.conditions()].concat();
    Logic::of(&conditions)
}

//! Writes the TypeScript types of the custom messages from their Rust types.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use super::panel::{PanelParams, RenderParams};
use super::panel_answers::{SentGoal, SentOpenBranch, SentProofTree};
use super::prove::{ProveAnswer, ProveParams, TypingError};
use super::shown::Verdicts;
use super::status::StatusHead;
use super::typing::TypedParams;
use super::workspace::{CheckFilesParams, SentTally};

const START: &str = "\
// The server's custom messages, generated from its Rust types. Do not edit. To regenerate:
//   UPDATE_EXPECT=1 cargo test --lib server::tests
import type { Position, Range, TextDocumentIdentifier, TextEdit } from './lsp';

/** The notification `modalcert/status`. */
export type Status = StatusHead & Verdicts;
";

/// The declarations of the visited types and of all that they name, by name.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only a derived type has a path. Others, such as `Vec`, have no declaration.
        if T::output_path().is_none() {
            return;
        }
        let (config, docs) = (Config::new(), T::docs().unwrap_or_default());
        let declaration = format!("\n{docs}export {}\n", T::decl(&config));
        match self.0.insert(T::ident(&config), declaration.clone()) {
            Some(earlier) => assert_eq!(earlier, declaration, "two types have one name"),
            None => T::visit_dependencies(self),
        }
    }
}

#[test]
fn the_typescript_types_are_current() {
    let mut declarations = Declarations::default();
    declarations.visit::<PanelParams>();
    declarations.visit::<SentGoal>();
    declarations.visit::<SentProofTree>();
    declarations.visit::<SentOpenBranch>();
    declarations.visit::<RenderParams>();
    declarations.visit::<ProveParams>();
    declarations.visit::<ProveAnswer>();
    declarations.visit::<TypingError>();
    declarations.visit::<CheckFilesParams>();
    declarations.visit::<SentTally>();
    declarations.visit::<TypedParams>();
    declarations.visit::<StatusHead>();
    declarations.visit::<Verdicts>();
    let text = START.to_owned() + &String::from_iter(declarations.0.into_values());
    let text = String::from_iter(text.lines().flat_map(|line| [line.trim_end(), "\n"]));
    expect_test::expect_file!["../../editors/shared/protocol.ts"].assert_eq(&text);
}

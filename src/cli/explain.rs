//! `modalcert explain`

use clap::Args;

use super::output;
use super::output::{Status, Trouble};
use crate::base::Code;
use crate::base::text::{abbreviated, closest};

const MANUAL: &str = include_str!("../../docs/diagnostics.md");

/// Explain a diagnostic's code, with an example
#[derive(Args)]
#[command(after_help = "Examples:\n  modalcert explain not-on-branch\n  modalcert explain")]
pub(super) struct Explain {
    /// The code, as in `error[not-on-branch]`; without one, all codes are listed
    code: Option<String>,
}

impl Explain {
    pub fn run(self) -> Result<Status, Trouble> {
        let names = || Code::ALL.iter().map(|code| code.name());
        let text = match self.code.map(|code| code.to_ascii_lowercase()) {
            None => names().flat_map(|name| [name, "\n"]).collect(),
            Some(code) => section(&code).ok_or_else(|| {
                let hint = closest(&code, names())
                    .map_or("`modalcert explain` lists them".to_owned(), |meant| {
                        format!("did you mean `{meant}`?")
                    });
                format!("no diagnostic has the code `{}`; {hint}", abbreviated(&code, 40))
            })?,
        };
        output::print_bytes(text.as_bytes()).map(|()| Status::Success)
    }
}

/// The manual's section on a code.
fn section(code: &str) -> Option<String> {
    let mut lines = MANUAL.lines().skip_while(|line| line.strip_prefix("### ") != Some(code));
    let heading = lines.next()?;
    let body: Vec<&str> = lines.take_while(|line| !line.starts_with("##")).collect();
    Some(format!("{heading}\n{}\n", body.join("\n").trim_end()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_a_section_for_each_code_and_no_other() {
        let headings: Vec<&str> =
            MANUAL.lines().filter_map(|line| line.strip_prefix("### ")).collect();
        assert_eq!(headings, Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>());
        assert!(
            section("hole")
                .is_some_and(|text| text.contains("```") && !text.contains("theorem-valid"))
        );
    }
}

//! Standard output, standard error and the exit status.

use std::io::{self, ErrorKind, Write};

use crate::base::text::{is_control, printable};
use crate::language::Verdict;

/// How a command ended. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success,
    Unknown,
    Failure,
    /// Wrong usage, or a file that cannot be read or written.
    Trouble,
}

/// A message that ends a command with [`Status::Trouble`].
pub(super) type Trouble = String;

/// Why a command ends before it has done its work.
pub(super) enum Halt {
    /// The cause has been shown.
    Reported(Status),
    Trouble(Trouble),
}

impl From<Status> for Halt {
    fn from(status: Status) -> Halt {
        Halt::Reported(status)
    }
}

impl From<Trouble> for Halt {
    fn from(trouble: Trouble) -> Halt {
        Halt::Trouble(trouble)
    }
}

impl Halt {
    /// The result of the command.
    pub fn end(self) -> Result<Status, Trouble> {
        match self {
            Halt::Reported(status) => Ok(status),
            Halt::Trouble(trouble) => Err(trouble),
        }
    }
}

impl Status {
    pub fn code(self) -> u8 {
        [0, 3, 1, 2][self as usize]
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Status {
        match verdict {
            Verdict::Certified => Status::Success,
            Verdict::Unknown => Status::Unknown,
            Verdict::Rejected | Verdict::Malformed => Status::Failure,
        }
    }
}

/// Writes data to standard output, exactly.
pub(super) fn print_bytes(bytes: &[u8]) -> Result<(), Trouble> {
    write_to(io::stdout().lock(), bytes)
}

/// Writes to standard output, with colours only where the terminal and `NO_COLOR` allow them.
pub(super) fn print_styled(text: &str) -> Result<(), Trouble> {
    write_to(anstream::stdout().lock(), text.as_bytes())
}

/// One line of JSON. It escapes the control characters that JSON allows and a terminal
/// would obey.
pub(super) fn json_line(value: &impl serde::Serialize) -> Result<String, Trouble> {
    #[derive(serde::Serialize)]
    struct Versioned<T> {
        #[serde(flatten)]
        value: T,
        version: &'static str,
    }
    let value = Versioned { value, version: env!("CARGO_PKG_VERSION") };
    let json = serde_json::to_string(&value).map_err(|error| error.to_string())?;
    let mut line = String::with_capacity(json.len() + 1);
    for c in json.chars() {
        if is_control(c) {
            line += &format!("\\u{:04x}", u32::from(c));
        } else {
            line.push(c);
        }
    }
    Ok(line + "\n")
}

/// Writes styled text to standard error. There is nowhere to report that this failed.
pub(super) fn eprint_styled(text: &str) {
    let _ = write_to(anstream::stderr().lock(), text.as_bytes());
}

pub(super) fn complain(message: Trouble) -> Status {
    eprint_styled(&format!("\x1b[1;91merror\x1b[0m: {}\n", printable(&message)));
    Status::Trouble
}

/// A reader that has gone away, as `head` does, is no error.
fn write_to(mut stream: impl Write, bytes: &[u8]) -> Result<(), Trouble> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

//! The `modalcert` section of the client's settings.

use std::sync::Arc;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::base::Limits;
use crate::language::Reading;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    pub check_while_typing: bool,
    pub reading: Reading,
    pub inlay_hints: bool,
    pub limits: Limits,
    /// The folders in which modules are looked for.
    pub path: Arc<[String]>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            check_while_typing: false,
            reading: Reading::Tableau,
            inlay_hints: true,
            limits: Limits::default(),
            path: Arc::default(),
        }
    }
}

impl Settings {
    /// Whether `value` is the section or holds it, and is not only about other tools.
    pub fn are_in(value: &Value) -> bool {
        [
            "modalcert",
            "checkWhileTyping",
            "reading",
            "inlayHints",
            "timeout",
            "maxSteps",
            "maxSize",
            "fixedLimits",
            "path",
        ]
        .iter()
        .any(|key| value.get(key).is_some())
    }

    /// Reads the section, or an object that holds it. A value that is not valid keeps its default,
    /// and is named in the second result.
    pub fn read(value: &Value) -> (Settings, Vec<&'static str>) {
        let mut section =
            Section { value: value.get("modalcert").unwrap_or(value), invalid: Vec::new() };
        let (default, count) =
            (Settings::default(), |number: f64| (number >= 1.0).then_some(number as usize));
        let settings = Settings {
            check_while_typing: section
                .get("checkWhileTyping", Some)
                .unwrap_or(default.check_while_typing),
            reading: section.get("reading", Some).unwrap_or(default.reading),
            inlay_hints: section.get("inlayHints", Some).unwrap_or(default.inlay_hints),
            path: section
                .get("path", |folders: Vec<String>| Some(folders.into()))
                .unwrap_or_default(),
            limits: Limits {
                timeout: section
                    .get("timeout", |seconds| Duration::try_from_secs_f64(seconds).ok())
                    .unwrap_or(default.limits.timeout),
                max_steps: section.get("maxSteps", count).unwrap_or(default.limits.max_steps),
                max_size: section.get("maxSize", count).unwrap_or(default.limits.max_size),
                are_fixed: section.get("fixedLimits", Some).unwrap_or_default(),
            },
        };
        (settings, section.invalid)
    }
}

struct Section<'a> {
    value: &'a Value,
    invalid: Vec<&'static str>,
}

impl Section<'_> {
    fn get<Raw: DeserializeOwned, T>(
        &mut self,
        key: &'static str,
        convert: impl FnOnce(Raw) -> Option<T>,
    ) -> Option<T> {
        let raw = self.value.get(key).filter(|value| !value.is_null())?;
        let value = Raw::deserialize(raw).ok().and_then(convert);
        if value.is_none() {
            self.invalid.push(key);
        }
        value
    }
}

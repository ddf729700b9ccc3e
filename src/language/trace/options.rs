//! What the fence of a `mermaid trace` block asks for.

/// A name is that of a type, a method or `Type.method`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Options {
    /// Names, or `accessors`, `constructors`, `standard` and `library`, that are otherwise left out.
    pub show: Vec<String>,
    pub hide: Vec<String>,
    /// If there are any, only the calls to these are shown, with all that they call.
    pub only: Vec<String>,
    /// How many levels of calls are shown.
    pub depth: Option<usize>,
}

impl Options {
    pub(crate) fn apply(&mut self, key: &str, value: Option<&str>) -> Result<(), String> {
        let names = match key {
            "show" => &mut self.show,
            "hide" => &mut self.hide,
            "only" => &mut self.only,
            "depth" => {
                let depth = value.and_then(|depth| depth.parse().ok()).filter(|depth| *depth > 0);
                self.depth = Some(depth.ok_or("`depth` needs a number, as in `depth=2`")?);
                return Ok(());
            }
            _ => {
                return Err(format!(
                    "a trace takes `show`, `hide`, `only` and `depth`, not `{key}`"
                ));
            }
        };
        let value = value.ok_or(format!("`{key}` needs names, as in `{key}=\"Cart total\"`"))?;
        let written = value.split([' ', ',']).filter(|name| !name.is_empty());
        names.extend(written.map(|name| name.replace("::", ".")));
        Ok(())
    }
}

/// Stored reports hold a hash of this text.
impl std::fmt::Display for Options {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [show, hide, only] = [&self.show, &self.hide, &self.only].map(|names| names.join(","));
        write!(formatter, "show={show} hide={hide} only={only} depth={}", self.depth.unwrap_or(0))
    }
}

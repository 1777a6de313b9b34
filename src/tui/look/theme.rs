//! Theme files: the built-in ones and the user's own.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use itertools::Itertools;
use ratatui::style::Color;
use serde::Deserialize;

use super::color;
use crate::export::files_in;
use crate::text::visible;

const BUILT_IN: [(&str, &str); 4] = [
    ("dark", include_str!("../../../themes/dark.toml")),
    ("light", include_str!("../../../themes/light.toml")),
    (
        "colorblind",
        include_str!("../../../themes/colorblind.toml"),
    ),
    ("mono", include_str!("../../../themes/mono.toml")),
];
const MAX_BYTES: usize = 64 * 1024;
const MAX_LIST: usize = 64;

/// Colours by role.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Theme {
    pub name: String,
    pub background: Color,
    pub text: Color,
    pub dim: Color,
    pub border: Color,
    pub accent: Color,
    pub selection: Color,
    pub good: Color,
    pub warning: Color,
    pub bad: Color,
    pub chains: Vec<Color>,
    pub groups: Vec<Color>,
    pub heat: Vec<Color>,
}

/// A file holds only what differs from its base.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    base: Option<Base>,
    background: Option<Ink>,
    text: Option<Ink>,
    dim: Option<Ink>,
    border: Option<Ink>,
    accent: Option<Ink>,
    selection: Option<Ink>,
    good: Option<Ink>,
    warning: Option<Ink>,
    bad: Option<Ink>,
    chains: Option<Inks>,
    groups: Option<Inks>,
    heat: Option<Inks>,
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Base(Theme);

impl TryFrom<String> for Base {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let unknown = || format!("the base \"{name}\" is not one of {}", built_in_names());
        Theme::built_in(&name).map(Self).ok_or_else(unknown)
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Ink(Color);

impl TryFrom<String> for Ink {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        color::parse(&text).map(Self).ok_or_else(|| {
            format!(
                "\"{text:.40}\" is not a colour; write \"#rrggbb\", a name such as \"blue\", or \"default\""
            )
        })
    }
}

#[derive(Deserialize)]
#[serde(try_from = "Vec<Ink>")]
struct Inks(Vec<Color>);

impl TryFrom<Vec<Ink>> for Inks {
    type Error = String;

    fn try_from(inks: Vec<Ink>) -> Result<Self, String> {
        match inks.len() {
            1..=MAX_LIST => Ok(Self(inks.into_iter().map(|ink| ink.0).collect())),
            count => Err(format!(
                "the list has {count} colours; give 1 to {MAX_LIST}"
            )),
        }
    }
}

impl ThemeFile {
    fn into_theme(self, name: &str, default_base: Theme) -> Theme {
        let base = self.base.map_or(default_base, |base| base.0);
        let one = |ink: Option<Ink>, color| ink.map_or(color, |ink| ink.0);
        let list = |inks: Option<Inks>, colors| inks.map_or(colors, |inks| inks.0);
        Theme {
            name: name.into(),
            background: one(self.background, base.background),
            text: one(self.text, base.text),
            dim: one(self.dim, base.dim),
            border: one(self.border, base.border),
            accent: one(self.accent, base.accent),
            selection: one(self.selection, base.selection),
            good: one(self.good, base.good),
            warning: one(self.warning, base.warning),
            bad: one(self.bad, base.bad),
            chains: list(self.chains, base.chains),
            groups: list(self.groups, base.groups),
            heat: list(self.heat, base.heat),
        }
    }
}

impl Theme {
    pub fn built_in(name: &str) -> Option<Self> {
        let (_, text) = BUILT_IN.iter().find(|(known, _)| *known == name)?;
        let file: ThemeFile = toml::from_str(text).expect("a built-in theme is valid");
        Some(file.into_theme(name, Self::default()))
    }

    /// The theme `wanted`, which is a name or a path, and then every other that can be read.
    pub fn all_from(wanted: &str, folder: Option<&Path>) -> Result<Vec<Self>, String> {
        let first = Self::find(wanted, folder)?;
        let own = (folder.into_iter().flat_map(files_in))
            .filter(|path| path.is_file() && path.extension().is_some_and(|end| end == "toml"))
            .sorted()
            .filter_map(|path| Self::read(&path).ok());
        let built_in = BUILT_IN.iter().filter_map(|(name, _)| Self::built_in(name));
        let all = [first].into_iter().chain(own).chain(built_in);
        Ok(all.unique_by(|theme| theme.name.clone()).collect())
    }

    fn find(wanted: &str, folder: Option<&Path>) -> Result<Self, String> {
        if wanted.ends_with(".toml") || wanted.contains(std::path::is_separator) {
            return Self::read(Path::new(wanted));
        }
        let own = folder.map(|folder| folder.join(format!("{wanted}.toml")));
        match own.filter(|path| path.exists()) {
            Some(path) => Self::read(&path),
            None => Self::built_in(wanted).ok_or_else(|| {
                let (wanted, names) = (visible(wanted), built_in_names());
                format!("there is no theme \"{wanted}\"; use {names}, or the path of a .toml file")
            }),
        }
    }

    fn read(path: &Path) -> Result<Self, String> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        read_text(path)
            .and_then(|text| Self::parse(&name, &text))
            .map_err(|cause| visible(&format!("theme {}: {cause}", path.display())).to_string())
    }

    fn parse(name: &str, text: &str) -> Result<Self, String> {
        let file: ThemeFile = toml::from_str(text).map_err(|error| {
            let before = text.bytes().take(error.span().map_or(0, |span| span.start));
            let line = 1 + before.filter(|&byte| byte == b'\n').count();
            format!("line {line}: {:.300}", error.message())
        })?;
        Ok(file.into_theme(name, Self::built_in("dark").unwrap_or_default()))
    }
}

fn built_in_names() -> String {
    BUILT_IN.map(|(name, _)| name).join(", ")
}

fn read_text(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read it: {error}"))?;
    if bytes.len() > MAX_BYTES {
        let limit = MAX_BYTES / 1024;
        return Err(format!(
            "it is over the limit of {limit} KiB; is it a theme file?"
        ));
    }
    String::from_utf8(bytes).map_err(|_| "it is not UTF-8 text; save it as UTF-8".into())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn built_in_themes_are_whole() {
        let themes = Theme::all_from("light", None).unwrap();
        let names: Vec<_> = themes.iter().map(|theme| theme.name.as_str()).collect();
        assert_eq!(names, ["light", "dark", "colorblind", "mono"]);
        for theme in &themes {
            assert!(
                [&theme.chains, &theme.groups, &theme.heat]
                    .iter()
                    .all(|list| !list.is_empty())
            );
        }
    }

    #[test]
    fn a_users_theme_is_found_by_name_and_falls_back_on_its_base() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(
            folder.path().join("mine.toml"),
            "base = 'light'\naccent = 'magenta'",
        )
        .unwrap();
        let mine = Theme::find("mine", Some(folder.path())).unwrap();
        assert_eq!(mine.accent, Color::Magenta);
        assert_eq!(
            mine.background,
            Theme::built_in("light").unwrap().background
        );
    }

    #[test]
    fn a_bad_file_gets_its_line_value_and_remedy() {
        let deep = format!("heat = {}", "[".repeat(20_000));
        let huge = "#".repeat(MAX_BYTES + 1);
        let cases: [(&[u8], &str); 8] = [
            (
                b"\ntext = '#12345'",
                "line 2: \"#12345\" is not a colour; write \"#rrggbb\"",
            ),
            (
                b"acent = 'red'",
                "line 1: unknown field `acent`, expected one of",
            ),
            (
                b"\n\nheat = []",
                "line 3: the list has 0 colours; give 1 to 64",
            ),
            (
                b"base = 'neon'",
                "the base \"neon\" is not one of dark, light",
            ),
            (b"text = \"\\u001b[31m\"", "is not a colour"),
            (b"\xff\xfe", "not UTF-8"),
            (deep.as_bytes(), "line 1"),
            (huge.as_bytes(), "over the limit of 64 KiB"),
        ];
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("bad.toml");
        for (bytes, expected) in cases {
            fs::write(&path, bytes).unwrap();
            let message = Theme::read(&path).unwrap_err();
            assert!(
                message.contains("bad.toml") && message.contains(expected),
                "{message}"
            );
            assert!(!message.contains('\x1b'));
        }
    }
}

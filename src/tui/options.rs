//! The workbench's own flags.

use etcetera::BaseStrategy;

use super::look::{Depth, Glyphs, Look, Theme};

#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "workbench")]
#[command(next_help_heading = "Workbench")]
pub struct Options {
    /// dark, light, colorblind, mono, a theme of your own, or a .toml file [default: $NETMEND_THEME or dark]
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,

    /// How many colours the terminal shows [default: from NO_COLOR, COLORTERM and TERM]
    #[arg(long, value_name = "DEPTH")]
    colors: Option<Depth>,

    /// The characters to draw with [default: braille in a UTF-8 locale, else ascii]
    #[arg(long, value_name = "SET")]
    glyphs: Option<Glyphs>,

    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    pub(super) no_mouse: bool,
}

impl Options {
    pub(super) fn look(&self) -> Result<Look, String> {
        let wanted = self.theme.clone().or_else(|| variable("NETMEND_THEME"));
        let folder = etcetera::choose_base_strategy()
            .map(|folders| folders.config_dir().join("netmend").join("themes"));
        Ok(Look::new(
            Theme::all_from(wanted.as_deref().unwrap_or("dark"), folder.ok().as_deref())?,
            self.colors.unwrap_or_else(|| Depth::detect(variable)),
            self.glyphs.unwrap_or_else(|| Glyphs::detect(variable)),
        ))
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

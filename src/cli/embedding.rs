//! The options of `netmend run` as settings for the library. The Python package takes them through
//! here, so that it has the same names, checks and messages. Only that package may rely on this.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{CommandFactory, Parser};

use super::flags::{AnalysisFlags, RunFlags};
use crate::api::{Comparison, Error, Reconstruction, Run, Settings};
pub use crate::export::Column;
use crate::input::{Held, Preview, Source};
use crate::model::SettingsError;
use crate::session::Request;
use crate::text;
use crate::wording::Audience;

/// The options of one run.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Options {
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    run: RunFlags,
    #[arg(skip)]
    held: Held,
}

impl Options {
    /// All of them, without the dashes.
    pub fn names() -> Vec<String> {
        let command = Self::command();
        command
            .get_arguments()
            .flat_map(|flag| flag.get_long_and_visible_aliases().unwrap_or_default())
            .map(String::from)
            .collect()
    }

    /// A flag that names one of `tables` gets its bytes, and no file. A refusal has the program's words,
    /// without its lines on usage.
    pub fn of(flags: Vec<OsString>, tables: &BTreeMap<String, Vec<u8>>) -> Result<Self, Error> {
        let mut options = Self::try_parse_from(flags).map_err(|error| {
            let text = error.to_string();
            let cause = text.split("\n\n").next().unwrap_or_default();
            SettingsError(cause.trim_start_matches("error: ").to_owned())
        })?;
        for (name, bytes) in tables {
            options
                .held
                .0
                .push(Source::from_reader(name, &bytes[..])?.into());
        }
        Ok(options)
    }

    /// On a file of data or a session. With `content`, the file is only a name for those bytes.
    pub fn start(&self, file: &Path, content: Option<&[u8]>) -> Result<Run, Error> {
        let source = |bytes| Source::from_reader(&file.to_string_lossy(), bytes).map(Arc::new);
        let piped = content.map(source).transpose()?;
        self.settings_for(Request {
            piped,
            ..self.analysis.request(file)
        })
        .start_on_file()
    }

    /// If a table is read as a matrix, whether one of its columns names the rows.
    pub fn has_row_labels(&self, content: &[u8]) -> Result<Option<bool>, Error> {
        let source = Source::from_reader("the table", content)?;
        let reading = self.analysis.request(Path::new(&source.name)).reading;
        Ok(Preview::of(&source, &reading).and_then(|preview| preview.has_row_labels))
    }

    /// For chains that are there already.
    pub fn settings(&self) -> Settings {
        self.settings_for(self.analysis.request(Path::new("the run")))
    }

    fn settings_for(&self, mut request: Request) -> Settings {
        request.reading.held = self.held.clone();
        self.out
            .iter()
            .fold(self.run.settings(request), Settings::folder)
    }
}

/// With warnings that name the options.
pub fn open(session: &Path) -> Result<Reconstruction, Error> {
    Reconstruction::open_for(session, Audience::CommandLine)
}

/// Text as a cell that the readers give back unchanged.
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    text::csv_cell(text)
}

/// The columns of the result file of this name. Absent unless that is a CSV file.
pub fn columns(result: &Reconstruction, name: &str) -> Option<Vec<(String, Column)>> {
    result.columns(name)
}

/// The same for a comparison.
pub fn compared_columns(found: &Comparison, name: &str) -> Option<Vec<(String, Column)>> {
    found.columns(name)
}

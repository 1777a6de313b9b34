//! A source as text, whatever its encoding, and a workbook's sheet as CSV.

use std::borrow::Cow;

use super::encoding::decode;
use super::error::Result;
use super::foreign::refuse_binary;
use super::options::ReadOptions;
use super::report::Remarks;
use super::source::Source;
use super::table::{Readings, Separator, Table, workbook};

pub struct Text<'a> {
    pub content: Cow<'a, str>,
    pub is_sheet: bool,
}

impl<'a> Text<'a> {
    pub fn of(source: &'a Source, options: &ReadOptions, remarks: &mut Remarks) -> Result<Self> {
        refuse_binary(&source.bytes)?;
        let is_sheet = workbook::is_zip(&source.bytes);
        let content = if is_sheet {
            workbook::to_csv(&source.bytes, options.sheet.as_deref(), remarks)?.into()
        } else {
            decode(&source.bytes, options.encoding.as_deref(), remarks)?
        };
        Ok(Self { content, is_sheet })
    }

    pub fn separators(&self, options: &ReadOptions) -> Result<Vec<Separator>> {
        match self.is_sheet {
            true => Ok(vec![Separator::COMMA]),
            false => Table::separators(&self.content, options),
        }
    }

    /// The cells under each separator that the text may have.
    pub fn tables(&self, options: &ReadOptions) -> Result<Vec<Table<'_>>> {
        let table = |separator| Table::new(&self.content, separator, options);
        Ok(self.separators(options)?.into_iter().map(table).collect())
    }

    pub fn readings(&self, options: &ReadOptions) -> Result<Readings<'_>> {
        Ok(Readings::weigh(self.tables(options)?, options))
    }
}

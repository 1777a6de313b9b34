//! A source as text, whatever its encoding, and a workbook's sheet as CSV.

use std::borrow::Cow;

use super::encoding::decode;
use super::error::Result;
use super::options::ReadOptions;
use super::report::Remarks;
use super::source::Source;
use super::table::{Separator, Table, workbook};

pub struct Text<'a> {
    pub content: Cow<'a, str>,
    pub is_sheet: bool,
}

impl<'a> Text<'a> {
    pub fn of(source: &'a Source, options: &ReadOptions, remarks: &mut Remarks) -> Result<Self> {
        let is_sheet = workbook::is_zip(&source.bytes);
        let content = if is_sheet {
            workbook::to_csv(&source.bytes, options.sheet.as_deref(), remarks)?.into()
        } else {
            decode(&source.bytes, options.encoding.as_deref(), remarks)?
        };
        Ok(Self { content, is_sheet })
    }

    pub fn table(&self, options: &ReadOptions) -> Result<Table<'_>> {
        let table = match self.is_sheet {
            true => Table::split_at(&self.content, Separator::Byte(b','), options.skip_lines),
            false => Table::open(&self.content, options)?,
        };
        Ok(table.decoding(options))
    }
}

//! Graph Modelling Language: nested lists of keys and values.

use std::borrow::Cow;

use super::attributed::Graph;
use crate::data::limits::MAX_NESTING;
use crate::input::draft::{Draft, Way};
use crate::input::error::{ReadError, Result, check_limit};
use crate::input::lines::{is_padding, line_ends, lines, split_line};
use crate::input::options::ReadOptions;
use crate::text::quoted;

/// Whether `graph [` follows a few keys such as Creator and Version.
pub fn is_start(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    let entries = std::iter::from_fn(|| tokens.entry(0).ok().flatten());
    let first_list = entries.take(10).find(|entry| entry.value.is_none());
    let is_bare_start = |(_, line): (usize, &str)| ["graph [", "graph[", "["].contains(&line);
    first_list.is_some_and(|entry| entry.key.eq_ignore_ascii_case("graph"))
        || lines(text).take(4).skip(1).any(is_bare_start)
}

pub fn read(text: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let mut tokens = Tokens::new(text);
    let mut graph = Graph::new(draft);
    let mut is_read = false;
    while let Some(entry) = tokens.entry(0)? {
        match (entry.value, entry.key.eq_ignore_ascii_case("graph")) {
            (Some(_), _) => {}
            (None, true) if !is_read => {
                read_graph(&mut tokens, &mut graph)?;
                is_read = true;
            }
            (None, is_graph) => {
                if is_graph {
                    graph
                        .draft
                        .remarks
                        .warn("The file has several graphs. Only the first was read.");
                }
                tokens.values(1)?;
            }
        }
    }
    graph.finish(options)
}

fn read_graph(tokens: &mut Tokens, graph: &mut Graph) -> Result<()> {
    let mut way = Way::Edge;
    while let Some(Entry { key, value, line }) = tokens.entry(1)? {
        let key = key.to_ascii_lowercase();
        if let Some(value) = value {
            if key == "directed" {
                way = Way::flagged(&value).unwrap_or(way);
            }
            continue;
        }
        let values = tokens.values(2)?;
        let get = |wanted: &str| {
            values
                .iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(wanted))
                .map(|(_, value)| &**value)
        };
        let own = get("directed").and_then(Way::flagged);
        let item = match key.as_str() {
            "node" => graph.add_node(get("id"), line)?,
            "edge" => graph.add_edge(
                [get("source"), get("target")],
                own.unwrap_or(Way::Unstated),
                line,
            )?,
            _ => continue,
        };
        let is_structure = |key: &str| {
            ["id", "source", "target", "directed"]
                .iter()
                .any(|own| key.eq_ignore_ascii_case(own))
        };
        for (key, value) in values.iter().filter(|(key, _)| !is_structure(key)) {
            graph.set(item, key, value);
        }
    }
    for edge in graph
        .edges
        .iter_mut()
        .filter(|edge| edge.way == Way::Unstated)
    {
        edge.way = way;
    }
    Ok(())
}

struct Entry<'a> {
    key: &'a str,
    /// Absent if a list opens.
    value: Option<Cow<'a, str>>,
    line: usize,
}

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Text(&'a str),
    End,
}

struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    fn new(rest: &'a str) -> Self {
        Self { rest, line: 1 }
    }

    fn fault<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(ReadError::at(self.line, message))
    }

    /// The plain values of the list that has just opened. Lists inside it are passed over.
    fn values(&mut self, depth: usize) -> Result<Vec<(&'a str, Cow<'a, str>)>> {
        check_limit(depth, MAX_NESTING, "nested lists", self.line)?;
        let mut values = Vec::new();
        while let Some(entry) = self.entry(depth)? {
            match entry.value {
                Some(value) => values.push((entry.key, value)),
                None => drop(self.values(depth + 1)?),
            }
        }
        Ok(values)
    }

    /// The next key and value, or none at the end of the list.
    fn entry(&mut self, depth: usize) -> Result<Option<Entry<'a>>> {
        let key = match self.token()? {
            Token::Word(key) => key,
            Token::Close if depth > 0 => return Ok(None),
            Token::End if depth == 0 => return Ok(None),
            Token::End => return self.fault("the file ends before a closing ]; it is cut short"),
            Token::Text(text) => {
                return self.fault(format!(
                    "{} has no key; write a quote inside a label as &quot;",
                    quoted(text)
                ));
            }
            Token::Open | Token::Close => {
                return self
                    .fault("a bracket stands where a key should; check that brackets match");
            }
        };
        let line = self.line;
        let value = match self.token()? {
            Token::Open => None,
            Token::Word(word) => Some(word.into()),
            Token::Text(text) => Some(html_escape::decode_html_entities(text)),
            Token::Close | Token::End => {
                return Err(ReadError::at(
                    line,
                    format!(
                        "{} has no value; the file may be cut short, or a label lacks its quotes",
                        quoted(key)
                    ),
                ));
            }
        };
        Ok(Some(Entry { key, value, line }))
    }

    fn token(&mut self) -> Result<Token<'a>> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start_matches(is_padding).len());
            if !self.rest.starts_with('#') {
                break;
            }
            self.take(split_line(self.rest).0.len());
        }
        let (token, length) = match self.rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => {
                let Some(end) = self.rest[1..].find('"') else {
                    return self.fault("a quote is never closed; the file may be cut short");
                };
                (Token::Text(&self.rest[1..=end]), end + 2)
            }
            Some(_) => {
                let end = self
                    .rest
                    .find(|c| is_padding(c) || matches!(c, '[' | ']' | '"'))
                    .unwrap_or(self.rest.len());
                (Token::Word(&self.rest[..end]), end)
            }
        };
        self.take(length);
        Ok(token)
    }

    fn take(&mut self, length: usize) {
        let (taken, rest) = self.rest.split_at(length);
        self.line += line_ends(taken.as_bytes());
        self.rest = rest;
    }
}

//! What a file of tests is called and known by, without its path.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::data::{Marks, Place, Test, checksum};
use crate::text::file_name;

/// Absent for a pipe. `project` is a file of the project: its session, or its data.
pub fn place_of(path: &Path, project: Option<&PathBuf>) -> Option<Place> {
    let path = path.canonicalize().ok().filter(|path| path.is_file())?;
    let project = (project.and_then(|file| file.canonicalize().ok()))
        .or_else(|| Path::new(".").canonicalize().ok())
        .unwrap_or_default();
    let common = project
        .ancestors()
        .find_map(|folder| path.strip_prefix(folder).ok());
    let [on_disk, in_project] =
        [&path, common.unwrap_or(&path)].map(|path| checksum(path.as_os_str().as_encoded_bytes()));
    Some(Place {
        on_disk,
        in_project,
    })
}

/// Takes the name, or else the first of "NAME (2)", "NAME (3)" and so on that is free.
pub fn free_name(name: &str, taken: &mut BTreeSet<String>) -> String {
    let numbered = (2_u32..).map(|number| format!("{name} ({number})"));
    (std::iter::once(name.to_owned()).chain(numbered))
        .find(|name| name != Test::TYPED && taken.insert(name.clone()))
        .expect("some number is free")
}

/// Earlier releases saved the whole path of a file of tests, which is private.
pub fn forget_paths(marks: &mut Marks) {
    let mut taken: BTreeSet<_> = (marks.values().flat_map(|mark| &mark.tests))
        .map(|test| test.origin.clone())
        .collect();
    let mut names = BTreeMap::new();
    for test in marks.values_mut().flat_map(|mark| &mut mark.tests) {
        if let Some(place) = place_in_origin(&test.origin) {
            let name = names
                .entry(test.origin.clone())
                .or_insert_with(|| free_name(file_name(&test.origin), &mut taken));
            (test.origin, test.traces.places) = (name.clone(), vec![place]);
        }
    }
}

pub fn place_in_origin(origin: &str) -> Option<Place> {
    let on_disk = checksum(origin.as_bytes());
    (file_name(origin) != origin).then_some(Place {
        on_disk,
        in_project: on_disk,
    })
}

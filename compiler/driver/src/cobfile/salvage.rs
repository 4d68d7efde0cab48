//! `cobfile salvage`, and its account of what was lost.

use std::path::Path;

use ferrocob_files::indexed::{self, Salvage, Stretch};

use super::{create, refused};
use crate::failure::Result;
use crate::output;

pub fn run(old: &Path, new: &Path) -> Result<()> {
    let mut salvage = Salvage::default();
    create(new, |file| indexed::salvage(old, file).map(|done| salvage = done).map_err(refused(old)))?;
    output::print(account(&salvage).join("\n") + "\n")
}

fn account(salvage: &Salvage) -> Vec<String> {
    let mut lines: Vec<_> = salvage.damaged_pages.iter().map(|page| format!("page {page} is damaged")).collect();
    lines.extend(salvage.lost_stretches.iter().map(|Stretch { after, before }| match (after, before) {
        (Some(after), Some(before)) => format!("lost: any records between {} and {}", quoted(after), quoted(before)),
        (Some(after), None) => format!("lost: any records after {}", quoted(after)),
        (None, Some(before)) => format!("lost: any records before {}", quoted(before)),
        (None, None) => "lost: an unknown number of records".to_owned(),
    }));
    lines.extend(salvage.lost_keys.iter().map(|key| format!("lost: record {}", quoted(key))));
    if salvage.doubtful > 0 {
        lines.push(format!("{} of the saved records may be out of date, or may have been deleted", salvage.doubtful));
    }
    let is_complete = salvage.lost_stretches.is_empty() && salvage.lost_keys.is_empty();
    lines.push(format!("saved {} records{}", salvage.saved, if is_complete { ", and lost none" } else { "" }));
    lines
}

fn quoted(key: &[u8]) -> String {
    format!("\"{}\"", key.escape_ascii())
}

//! The arrows that cargo does not hold. It refuses a circle of crates, but not a step to the side or a circle of modules.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// From the lowest up.
const FLOORS: [&str; 5] = ["os", "state", "facilities", "verbs", "entry"];

struct Crate {
    floor: usize,
    name: String,
    manifest: String,
    sources: PathBuf,
}

#[test]
fn a_crate_uses_only_lower_floors() {
    let crates = crates();
    for user in &crates {
        for used in crates.iter().filter(|used| user.manifest.contains(&format!("\n{}.workspace", used.name))) {
            assert!(used.floor < user.floor, "{} may not use {}", user.name, used.name);
        }
    }
}

#[test]
fn only_the_entry_floor_exports_functions() {
    for below in crates().iter().filter(|each| FLOORS[each.floor] != "entry") {
        assert!(!text_of(&below.sources).contains("no_mangle"), "{} exports a function", below.name);
    }
}

#[test]
fn no_modules_form_a_circle() {
    for each in crates() {
        assert_no_circle(&each.sources, &["crate::".to_owned()]);
    }
}

/// Looks at the modules in a folder, which name one another after one of `prefixes`, and then within each of those.
fn assert_no_circle(folder: &Path, prefixes: &[String]) {
    let modules: BTreeMap<String, PathBuf> =
        children(folder).map(|path| (path.file_stem().unwrap().to_string_lossy().into_owned(), path)).collect();
    let mut imports: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    for (name, path) in &modules {
        let text = text_of(path);
        let used = prefixes.iter().flat_map(|prefix| names_after(&text, prefix));
        imports.insert(name, used.filter(|used| used != name).collect());
        if path.is_dir() {
            assert_no_circle(path, &["super::".to_owned(), format!("{}{name}::", prefixes.last().unwrap())]);
        }
    }
    while let Some((&leaf, _)) =
        imports.iter().find(|(_, used)| used.iter().all(|name| !imports.contains_key(&name[..])))
    {
        imports.remove(leaf);
    }
    assert!(imports.is_empty(), "there is a circle in {}, among {:?}", folder.display(), imports.keys());
}

/// The first name of each path that starts with `prefix`, outside comments.
fn names_after(text: &str, prefix: &str) -> Vec<String> {
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_name =
        |path: &str| path.trim_start().chars().take_while(|&each| each.is_alphanumeric() || each == '_').collect();
    let names = |rest: &str| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap_or(group).split(',').map(first_name).collect(),
        None => vec![first_name(rest)],
    };
    code.split(prefix).skip(1).flat_map(names).collect()
}

fn crates() -> Vec<Crate> {
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let mut crates = Vec::new();
    for folder in children(runtime) {
        let floor = FLOORS.iter().position(|floor| folder.ends_with(floor)).expect("each folder is a floor");
        let roots = if folder.join("Cargo.toml").exists() { vec![folder] } else { children(&folder).collect() };
        for root in roots {
            let manifest = fs::read_to_string(root.join("Cargo.toml")).unwrap();
            let name = manifest.split('"').nth(1).unwrap().to_owned();
            crates.push(Crate { floor, name, manifest, sources: root.join("src") });
        }
    }
    assert!(crates.len() >= FLOORS.len());
    crates
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn text_of(path: &Path) -> String {
    if path.is_dir() {
        children(path).map(|child| text_of(&child)).collect()
    } else {
        fs::read_to_string(path).unwrap()
    }
}

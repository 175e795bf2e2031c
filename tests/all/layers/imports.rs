//! Which file imports which. An import counts for the file that defines the item, whatever
//! re-exports lead to it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::PathBuf;

use syn::UseTree;
use syn::visit::{self, Visit};

/// The segments of a path. For a module, they start below `crate`.
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    /// What each `use` calls its path.
    bindings: BTreeMap<String, Segments>,
    /// Every path that it names, as written.
    paths: Vec<Segments>,
}

pub struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    pub fn parse(files: Vec<(PathBuf, String)>) -> Crate {
        let parse = |(path, text): (PathBuf, String)| {
            let path = path.with_extension("");
            let names = path.iter().skip(1).map(|name| name.to_str().unwrap().to_owned());
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&text).unwrap());
            (names.filter(|name| name != "mod" && name != "lib").collect(), module)
        };
        Crate(files.into_iter().map(parse).collect())
    }

    /// For each file on a circle, the shortest one. A module and those within it may use each other.
    pub fn circles(&self) -> Vec<String> {
        let imports: BTreeMap<_, _> = self.0.keys().map(|own| (own, self.imports(own))).collect();
        let circle_through = |start: &Segments| {
            let (mut seen, mut ways) = (BTreeSet::new(), VecDeque::from([vec![start]]));
            while let Some(way) = ways.pop_front() {
                for next in &imports[way[way.len() - 1]] {
                    let longer = [&way[..], &[next]].concat();
                    if next == start {
                        let names: Vec<_> = longer.iter().map(|module| module.join("::")).collect();
                        return Some(names.join(" -> "));
                    } else if seen.insert(next) {
                        ways.push_back(longer);
                    }
                }
            }
            None
        };
        self.0.keys().filter_map(circle_through).collect()
    }

    fn imports(&self, own: &Segments) -> BTreeSet<Segments> {
        let homes = self.0[own].paths.iter().map(|path| self.home(own.clone(), path));
        homes.filter(|home| !home.starts_with(own) && !own.starts_with(home)).collect()
    }

    /// The module that defines `path`, as that is written in `module`.
    fn home(&self, mut module: Segments, path: &[String]) -> Segments {
        let Some((first, rest)) = path.split_first() else { return module };
        let child = [&module[..], &path[..1]].concat();
        match first.as_str() {
            "crate" => module.clear(),
            "super" => drop(module.pop()),
            "self" => {}
            _ if self.0.contains_key(&child) => module = child,
            name => match self.0.get(&module).and_then(|module| module.bindings.get(name)) {
                Some(bound) if bound[0] != name => {
                    return self.home(module, &[bound, rest].concat());
                }
                _ => return module,
            },
        }
        self.home(module, rest)
    }
}

impl Module {
    fn import(&mut self, mut path: Segments, tree: &UseTree) {
        let (item, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(path.clone(), tree));
            }
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(item) => (&item.ident, None),
            UseTree::Rename(item) => (&item.ident, Some(item.rename.to_string())),
        };
        if item != "self" {
            path.push(item.to_string());
        }
        self.bindings.insert(name.unwrap_or_else(|| path[path.len() - 1].clone()), path.clone());
        self.paths.push(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|step| step.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// `pub(in path)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

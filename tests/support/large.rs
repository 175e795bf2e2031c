//! Families of large certificates, for the benchmarks and, at small sizes, for tests.

/// The certificate of a family at size `n`. A broken one has a wrong last leaf, or lacks its last
/// closure.
///
/// - `wide`, `wide-simp`: `n` copies of axiom K under a balanced conjunction, in each format.
/// - `long`: one branch of `n` steps.
/// - `alternating`: modal depth `n`, with named indexes that double at each level.
/// - `decoys`: axiom K beside `n` conjunctions that no closure needs.
/// - `pigeons`: `n + 1` pigeons do not fit in `n` holes.
pub fn certificate(family: &str, n: usize, is_broken: bool) -> String {
    let (theorem, evidence) = match family {
        "wide" => (all_axioms_k(n), Evidence::Tree(wide_tree(n, "eind"), String::new())),
        "wide-simp" => (all_axioms_k(n), pairs_for_k(&leaves(n, "eind"))),
        "long" => long(n),
        "alternating" => alternating(n),
        "decoys" => {
            let mut parts: Vec<String> =
                (0..n).map(|k| format!("((++ a{k}) && (++ b{k}))")).collect();
            parts.insert(n / 2, axiom_k(1));
            (balanced("!!", &parts), pairs_for_k(&leaves(n + 1, "eind")[n / 2..=n / 2]))
        }
        "pigeons" => pigeons(n),
        _ => panic!("no family is called {family}"),
    };
    let (module, evidence) = match evidence {
        Evidence::Tree(mut tree, names) => {
            if is_broken {
                let leaf = tree.rfind("(dectree").unwrap();
                tree.replace_range(
                    leaf..leaf + tree[leaf..].find(" []").unwrap(),
                    "(dectree none none",
                );
            }
            ("fittings-tableaux", format!("(fitcert []\n{tree} []){names}"))
        }
        Evidence::Pairs(mut closures, boxinfos) => {
            closures.truncate(closures.len() - usize::from(is_broken));
            let list = |word: &str, pairs: &[String]| {
                pairs.iter().map(|pair| format!("{word} {pair}")).collect::<Vec<_>>().join(",\n")
            };
            (
                "simpfit-tableaux",
                format!(
                    "(simpfitcert 1 [eind]\n[{}]\n[{}]\n[] [])",
                    list("closure", &closures),
                    list("boxinfo", &boxinfos)
                ),
            )
        }
    };
    format!(
        "module large.\naccumulate {module}.\naccumulate lkf-kernel.\nmodalProblem \"{family} {n}\"\n{theorem}\n{evidence}.\n"
    )
}

/// A certificate with detailed evidence, in the format that `decide-trees.mod` specifies.
pub fn in_users_format(family: &str, n: usize, is_broken: bool) -> String {
    certificate(family, n, is_broken)
        .replace("accumulate fittings-tableaux.", include_str!("decide-trees.mod"))
        .replace("(fitcert []", "(treecert []")
}

enum Evidence {
    /// A tree, and the clause's body.
    Tree(String, String),
    /// The arguments of each closure, and of each boxinfo.
    Pairs(Vec<String>, Vec<String>),
}

fn left(index: &str) -> String {
    format!("(lind {index})")
}

fn right(index: &str) -> String {
    format!("(rind {index})")
}

fn balanced(operator: &str, parts: &[String]) -> String {
    match parts.split_at(parts.len() / 2) {
        ([], [only]) => only.clone(),
        (first, second) => {
            format!("({}\n{operator} {})", balanced(operator, first), balanced(operator, second))
        }
    }
}

/// The indexes of the `n` parts of a balanced formula at `index`.
fn leaves(n: usize, index: &str) -> Vec<String> {
    if n == 1 {
        vec![index.to_owned()]
    } else {
        [leaves(n / 2, &left(index)), leaves(n - n / 2, &right(index))].concat()
    }
}

/// `steps`, each the only child of the one before, above `end`.
fn chain(steps: &[String], end: &str) -> String {
    steps.iter().map(|step| format!("(dectree {step} [\n")).collect::<String>()
        + end
        + &"])".repeat(steps.len())
}

fn axiom_k(k: usize) -> String {
    format!("(((dia (-- p{k})) !! (box (++ q{k}))) !! (dia ((++ p{k}) && (-- q{k}))))")
}

fn all_axioms_k(n: usize) -> String {
    balanced("&&", &(0..n).map(axiom_k).collect::<Vec<_>>())
}

/// For axiom K at `index`: its `box`, its conjunction, its closures and its boxinfos.
fn parts_of_k(index: &str) -> (String, String, [String; 2], [String; 2]) {
    let (world, first, second) = (right(&left(index)), left(&left(index)), right(index));
    let split = format!("(bind {second} {world})");
    let closures = [
        format!("{} (bind {first} {world})", left(&split)),
        format!("{} {}", left(&world), right(&split)),
    ];
    let boxinfos = [format!("{first} {world}"), format!("{second} {world}")];
    (world, split, closures, boxinfos)
}

fn pairs_for_k(indexes: &[String]) -> Evidence {
    let (closures, boxinfos): (Vec<_>, Vec<_>) =
        indexes.iter().map(|index| parts_of_k(index)).map(|(_, _, c, b)| (c, b)).unzip();
    Evidence::Pairs(closures.concat(), boxinfos.concat())
}

fn wide_tree(n: usize, index: &str) -> String {
    if n > 1 {
        return format!(
            "(dectree {index} none [\n{},\n{}])",
            wide_tree(n / 2, &left(index)),
            wide_tree(n - n / 2, &right(index))
        );
    }
    let (world, split, [a, b], [first, second]) = parts_of_k(index);
    let plain = |index: &str| format!("{index} none");
    chain(
        &[plain(index), plain(&left(index)), plain(&world), first, second, plain(&split)],
        &format!("(dectree {a} []),\n(dectree {b} [])"),
    )
}

fn long(n: usize) -> (String, Evidence) {
    let (mut steps, mut pending) = (Vec::new(), vec![(n, "eind".to_owned())]);
    while let Some((size, index)) = pending.pop() {
        if size > 1 {
            pending.extend([(size - size / 2, right(&index)), (size / 2, left(&index))]);
            steps.push(format!("{index} none"));
        }
    }
    let literals: Vec<String> =
        (0..n - 1).map(|k| format!("(++ p{k})")).chain(["(-- p0)".to_owned()]).collect();
    let at = leaves(n, "eind");
    (
        balanced("!!", &literals),
        Evidence::Tree(
            chain(&steps, &format!("(dectree {} {} [])", at[0], at[n - 1])),
            String::new(),
        ),
    )
}

fn alternating(n: usize) -> (String, Evidence) {
    let side = |first: usize, literal: &str| {
        (first..first + n).map(|k| ["(box ", "(dia "][k % 2]).collect::<String>()
            + literal
            + &")".repeat(n)
    };
    let (mut steps, mut names) =
        (vec!["eind none".to_owned()], " :-\nA0 = lind eind,\nB0 = rind eind".to_owned());
    for k in 0..n {
        let (creates, enters, next) = (["A", "B"][k % 2], ["B", "A"][k % 2], k + 1);
        steps.extend([format!("{creates}{k} none"), format!("{enters}{k} {creates}{k}")]);
        names += &format!(
            ",\n{creates}{next} = lind {creates}{k},\n{enters}{next} = bind {enters}{k} {creates}{k}"
        );
    }
    (
        format!("({}\n!! {})", side(0, "(++ p1)"), side(1, "(-- p1)")),
        Evidence::Tree(chain(&steps, &format!("(dectree A{n} B{n} [])")), names),
    )
}

fn pigeons(n: usize) -> (String, Evidence) {
    let mut parts: Vec<String> = (0..=n)
        .map(|pigeon| {
            balanced("&&", &(0..n).map(|hole| format!("(-- p{pigeon}_{hole})")).collect::<Vec<_>>())
        })
        .collect();
    let clashes: Vec<_> = (0..n)
        .flat_map(|hole| (0..=n).flat_map(move |a| (0..a).map(move |b| (a, b, hole))))
        .collect();
    parts.extend(
        clashes.iter().map(|(a, b, hole)| format!("((++ p{a}_{hole}) && (++ p{b}_{hole}))")),
    );
    let at = leaves(parts.len(), "eind");
    let closures = clashes.iter().zip(&at[n + 1..]).flat_map(|(&(a, b, hole), clash)| {
        [(left(clash), a), (right(clash), b)]
            .map(|(literal, pigeon)| format!("{literal} {}", leaves(n, &at[pigeon])[hole]))
    });
    (balanced("!!", &parts), Evidence::Pairs(closures.collect(), Vec::new()))
}

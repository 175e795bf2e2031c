//! Writes a tree as text, without recursion.

/// A part of the text of a node.
pub(super) enum Fragment<Node> {
    Text(String),
    Child(Node),
}

/// `template`, with the next of the `children` in the place of each `#`.
pub(super) fn filled<Node>(
    template: &str,
    children: impl IntoIterator<Item = Node>,
) -> Vec<Fragment<Node>> {
    let (mut children, mut fragments) = (children.into_iter(), Vec::new());
    for text in template.split('#') {
        fragments.push(Fragment::Text(text.to_owned()));
        fragments.extend(children.next().map(Fragment::Child));
    }
    fragments
}

pub(super) fn spell<Node>(
    out: &mut String,
    root: Node,
    mut expand: impl FnMut(Node) -> Vec<Fragment<Node>>,
) {
    let mut pending = vec![Fragment::Child(root)];
    while let Some(fragment) = pending.pop() {
        match fragment {
            Fragment::Text(text) => out.push_str(&text),
            Fragment::Child(node) => pending.extend(expand(node).into_iter().rev()),
        }
    }
}

; Where two patterns match, the later one wins.

(atom) @variable
(constant) @constant.builtin
[(number) (reference)] @constant.numeric
[(prefix) (edge) (label)] @label
(string) @string
[(comment) (layout) (tick)] @comment

["theorem" "countermodel" "model" "exercise" "operators" "for" "at" "in" "global" "frame" "from" "sees" "let" "by" "without"] @keyword
[(style) (setting) "key"] @keyword
(rule) @function
(header name: (name) @function)
(citation (name) @function)
(definition (name) @variable)
(logic (name) @type)
; A long word in a frame line names a property, not a world.
((frame (prefix) @type) (#match? @type "^[A-Za-z][a-z][a-z][a-z]"))
(remark (name) @comment)
(agent) @variable.parameter

[(modality) (sign) (quantifier) (set_name)] @keyword
[(negation) (connective) (turnstile) "="] @operator
["×" "x" "∅" (open)] @constant.builtin
(hole) @variable.builtin
[(bullet) (bar)] @punctuation.special
["(" ")" "[" "]" "{" "}" "\\{" "\\}"] @punctuation.bracket
["," ":"] @punctuation.delimiter

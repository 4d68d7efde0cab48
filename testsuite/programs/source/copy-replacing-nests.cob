*> flags: -free
program-id. nesting.
data division.
working-storage section.
copy "outer.cpy" replacing ==:name:== by ==book== leading ==nested== by ==spoilt==.
procedure division.
replace ==shout== by ==display==.
    shout book-title " " nested-count
    goback.

*> flags: -free
program-id. circular.
data division.
working-storage section.
copy "circle.cpy".
copy "nowhere.cpy".

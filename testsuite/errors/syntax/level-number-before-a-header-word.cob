*> flags: -free -fno-diagnostics-show-caret
program-id. damaged.
data division.
01 section.

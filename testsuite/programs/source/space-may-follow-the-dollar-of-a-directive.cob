*> flags: -free
$ set constant greeting "hello"
program-id. directive.
procedure division.
    display greeting
    goback.

*> flags: -free -fno-diagnostics-show-caret
program-id. twin.
procedure division.
    call "twin".
program-id. twin.
procedure division.
    goback.
end program twin.
end program twin.

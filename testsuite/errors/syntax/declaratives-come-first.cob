*> flags: -free
program-id. late.
procedure division.
first-section section.
    goback.
declaratives.
trouble section.
    use after error procedure on input.
end declaratives.

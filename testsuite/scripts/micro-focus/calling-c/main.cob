       working-storage section.
       01 narrow pic s9(4) comp-5 value -2.
       01 usual  pic s9(9) comp-5 value 70000.
       01 wide   pic x(12) value "by reference".
       01 shown  pic -(6)9.
       01 fault  pic x(6).
       procedure division.
           call "take" using by value narrow usual 123456 wide
           move return-code to shown
           display shown
           accept fault from command-line
           if fault not = spaces call "fail" using fault.
           stop run returning 0.

      *> flags: -std=mf
      $set prototype"strict"
       program-id. weigh is external.
       linkage section.
       01 scale pic x(2) comp-5.
       procedure division using by value scale.
       end program weigh.

       program-id. main.
       working-storage section.
       01 exact pic x(2) comp-5.
       01 wider pic x(4) comp-5.
       procedure division.
           call "weigh" using by value exact
           call "weigh" using by value wider.
       end program main.

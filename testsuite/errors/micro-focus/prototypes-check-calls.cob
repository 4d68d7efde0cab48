      *> flags: -std=mf
       COPY "cblproto.cpy".
       program-id. weigh is external.
       linkage section.
       01 parcel-t is typedef.
          05 grams pic x(2) comp-5.
          05 label-x pic x(4).
       01 parcel usage parcel-t.
       01 scale pic x(2) comp-5.
       procedure division using parcel any by value scale.
       end program weigh.

       program-id. main.
       working-storage section.
       01 good   usage parcel-t.
       01 small  pic x(4).
       01 wider  pic x(4) comp-5.
       01 stream usage cblt-bytestream-handle.
       01 place  usage pointer.
       procedure division.
           call "weigh" using good small by value wider
           call "weigh" using small place by value 1
           call "weigh" using good
           call "CBL_CLOSE_FILE" using stream
           call "CBL_CLOSE_FILE" using place
           call "CBL_TOUPPER" using small by value 4.
       end program main.

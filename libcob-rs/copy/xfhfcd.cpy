      *> Only the 64-bit file control description exists here.
           COPY "xfhfcd3.cpy".

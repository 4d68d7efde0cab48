01 :name:-title pic x(5) value "outer".
copy "inner.cpy" replacing ==:name:== by ==nested==.

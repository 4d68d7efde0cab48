01 :name:-count pic 9 value 4.

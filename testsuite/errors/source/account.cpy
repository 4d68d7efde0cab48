01 account.
copy "balance.cpy".

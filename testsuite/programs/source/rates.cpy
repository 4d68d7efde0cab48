78 :kind:-rate value 21.

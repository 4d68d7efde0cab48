copy "circle.cpy".

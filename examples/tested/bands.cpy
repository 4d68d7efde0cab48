keep-in-bands.
    evaluate true
        when charge < 1
            move 1 to charge
        when charge > 50
            move 50 to charge
    end-evaluate.

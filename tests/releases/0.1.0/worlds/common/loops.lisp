;;; Examples of the loops, with each clause of loop.

(example dolist
         (let (seen)
           (list (dolist (a '(1 2 3) seen) (when (= a 2) (go skip)) (push a seen) skip)
                 (dolist (a (list n)) (return (held a))))))
(example dotimes (let ((sum 0)) (dotimes (i n (held sum)) (incf sum i))))
(example do (do ((a 0 b) (b 1 (+ a b)) (c n) d) ((> a 3) (held (list a b c d)))))
(example do* (do* ((a 1 (1+ a)) (b a a)) ((= a n) (held b))))
(example loop (let ((a 0)) (loop (when (> (incf a) n) (return (held a))))))
(example loop-finish (loop for a from 1 collect a when (= a (held n)) do (loop-finish)))
(example loop-numbers
         (list (loop for a from 1 to n for b downfrom 9 above 0 by 2 collect (list a b))
               (loop as a below n and b from 5 downto 0 sum (* a b))))
(example loop-sequences
         (loop for (a . b) in '((1 . 2) (3 . 4)) for c on '(1 2 3 4) by #'cddr for d across "xy"
               for e = n then (1+ e)
               append (list a b c d e)))
(example loop-tables
         (list (loop for key being the hash-keys of *eql* using (hash-value value)
                     when (numberp key) sum value)
               (loop for value being each hash-value in *equalp* count value)))
(example loop-totals
         (loop with (a b) = '(1 2) and c fixnum repeat n for d from 1
               maximize d into most minimize d into least nconc (list d) into each
               initially (incf c)
               finally (return (held (list a b c most least each)))))
(example loop-tests
         (list (loop named outer for a from 0 while (< a 9) until (> a n)
                     if (evenp a) collect a else collect :odd and collect a end
                     unless t return 0)
               (loop for a below n always (< a 5) never (> a 5))
               (loop for a below n thereis (and (> a 1) a))
               (loop for a in '(nil 4) when a return it)))

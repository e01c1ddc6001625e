% Calls a built-in function on all sorts of arguments, and logs what comes of each call.

% All but one or two of the arguments are ordinary, so as to get past the first checks.
(de ordinary_values () (list 3 "x" (list 'x 'y)))

% So that await and receive need not wait, the task has finished and the queue has an item.
(await (setq finished_task (spawn 'list 1)))
(de full_queue () (let ((queue (mkqueue))) (send queue 'item) queue))

% Made afresh for each list of arguments, since a call may change them.
(de odd_values ()
  (let ((infinity (times 1.0e308 10)))
    (append (ordinary_values)
            (list nil 'x 0 -1 64 (sub1 (expt 2 60)) (minus (expt 2 60)) (expt 2 64) -0.5 1.0e308
                  infinity (difference infinity infinity) "" (cons 1 2) (list (cons 'x 1) 2)
                  (vector 1 2 3 4) (mkhash) (lambda all all) (openstring) !$eof!$
                  finished_task (thistask) (full_queue) (mklock) (list2bytes '(1 2 3 4))))))

(setq odd_count (length (odd_values)))

(de odd_value (n) (nth (odd_values) (add1 n)))

% Anything that reads gets a stream of its own, and anything that prints has that kept.
(de outcome (arguments)
  (let ((printed (openstring)) (result nil))
    (rds (stringstream "(a) b"))
    (wrs printed)
    (setq result (errorset (list 'apply ''direct (mkquote arguments)) nil nil))
    (gcstress 0)
    (switchstress 0)
    (stoptasks)
    (radix 10)
    (rds nil)
    (wrs nil)
    (if result (list 'gives (car result) (streamstring printed)) (list 'fails emsg!*))))

(de try (arguments)
  (let!* ((shown (tostring arguments)) (result (outcome arguments)))
    (setq lines (cons (stringjoin (stringsplit (concat shown " " result) !$eol!$) "|") lines))
    result))

(de try_each_place (count)
  (dotimes (filler 3)
    (dotimes (place count)
      (dotimes (value odd_count)
        (let ((arguments nil))
          (dotimes (n count)
            (setq arguments (cons (odd_value (if (eq n place) value filler)) arguments)))
          (try arguments))))))

% `direct` has a call that the compiler can see, and so may inline.
(de try_count (name parameters)
  (putd 'direct 'expr `(lambda ,parameters (,name ,@parameters)))
  (let ((count (length parameters)))
    (cond ((stringsearch " takes " (tostring (try (mapcar parameters (lambda (x) 3))))))
          ((eq count 2)
           (dotimes (a odd_count)
             (dotimes (b odd_count) (try (list (odd_value a) (odd_value b))))))
          (t (try_each_place count)))))

% The calls may redefine and rebind names such as x, but none of those that are used here.
(de sweep (name)
  (setq lines nil)
  (when (memq (car (getd name)) '(subr expr))
    (dolist (parameters '(() (p) (p q) (p q r) (p q r s) (p q r s u v w p2 q2)))
      (try_count name parameters)))
  (wrs (open "log" 'append))
  (dolist (line (reverse lines)) (printf "%w: %w%n" name line))
  (close (wrs nil))
  'unharmed)

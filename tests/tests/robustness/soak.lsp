% The work of the soak. Each function gives an answer that the test works out for itself.

(setq kept (mkvect 63) table (mkhash 16 'equal))

(de tree (depth) (if (zerop depth) 1 (cons (tree (sub1 depth)) (tree (sub1 depth)))))
(de leaves (tree) (if (atom tree) tree (plus (leaves (car tree)) (leaves (cdr tree)))))

% Makes garbage of every kind, and replaces one of 64 things that stay alive.
(de allocate (n)
  (let ((slot (remainder n 64)) (text "") (big 1) (sum 0.0))
    (dotimes (i 200)
      (setq text (concat text "ab") big (times big 1000003) sum (plus sum 0.5))
      (compress (explode (gensym)))
      (puthash (list n i) table (mkvect i)))
    (dotimes (i 200) (remhash (list n i) table))
    (putv kept slot (list n (tree 12) text (lambda () slot) (mkvect 20000)))
    (list (leaves (tree 16)) (stringlength text) (quotient big (expt 1000003 199)) (fix sum)
          (hashcount table))))

% The sum of the numbers of the rounds whose things are still alive, if those are whole.
(de kept_rounds ()
  (let ((sum 0))
    (dotimes (slot 64 sum)
      (let ((thing (getv kept slot)))
        (when (and thing (eqn (leaves (cadr thing)) 4096) (eqn (stringlength (caddr thing)) 400))
          (setq sum (plus sum (car thing))))))))

% The test defines offset and scale anew in each round, so this is compiled anew too.
(de total (count)
  (let ((sum 0))
    (dotimes (i count sum) (setq sum (plus sum (offset (scale i)))))))

(de paint (n)
  (clearscreen)
  (dotimes (i 36) (pencolor (list (times 7 i) 200 90)) (draw 150) (turn 170))
  (home)
  (pencolor (list (remainder n 256) 10 20))
  (fillcircle 30)
  (getpixel 0 0))

(de spill (path mode from to)
  (let ((before (wrs (open path mode))))
    (do ((i from (add1 i))) ((eqn i to)) (print i))
    (close (wrs before))))

(de sum_of_file (path)
  (let ((before (rds (open path 'input))) (sum 0))
    (do ((item (read) (read))) ((not (numberp item))) (setq sum (plus sum item)))
    (rds before)
    sum))

% The stream that it reads is left for the collector to close.
(de use_files (n)
  (spill "new.txt" 'output n (plus n 300))
  (spill "new.txt" 'append (plus n 300) (plus n 500))
  (when (filep "numbers.txt") (deletefile "numbers.txt"))
  (renamefile "new.txt" "numbers.txt")
  (sum_of_file "numbers.txt"))

(de for_ever (form marker)
  (print (times 1111 1111))
  (while t (eval form)))

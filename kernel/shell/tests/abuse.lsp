% Calls a primitive on all sorts of arguments, and ignores their errors.

% All but one or two of the arguments are ordinary, so as to get past the first checks.
(setq ordinary '(18 "x" ((0 0) (9 0) (0 9))))
(setq ring (list 1 2) infinity (times 1.0e308 10))
(rplacd (cdr ring) ring)
% So that await and receive need not wait, the task has finished and the queue is kept stocked.
(await (setq queue (mkqueue) finished_task (spawn 'list 1)))
(setq values
      (append ordinary
              (list nil 'red 'output 0 -1 1 (sub1 (expt 2 60)) (minus (expt 2 60)) (expt 7 400)
                    0.5 -1.0e308 infinity (difference infinity infinity) "" "/../é" '(1 . 2)
                    '(300) ring (list (list 1.0e308 infinity) '(-1.0e308 0) '(0 1.0e308))
                    (vector) (openstring) 'both 'list finished_task queue (mklock) (mkbytes 4))))

% Given a huge time, nextframe waits for ever, so it has a task of its own that can be killed.
(de make_call (name arguments)
  (let ((form (list 'apply (mkquote name) (mkquote arguments))))
    (if (eq name 'nextframe)
        (await (spawn 'errorset form nil nil) 1000)
        (errorset form nil nil))))

(de try (name arguments)
  (when (zerop (queuelength queue)) (send queue 'item))
  (prog1 (make_call name arguments)
         (wrs nil)
         (switchstress 0)
         (stoptasks)))

(de takes (name count)
  (or (try name (vector2list (mkvect (sub1 count))))
      (not (stringsearch " takes " (tostring emsg!*)))))

(de try_each_place (name count)
  (dolist (filler ordinary)
    (dotimes (place count)
      (dolist (value values)
        (let ((arguments nil))
          (dotimes (n count) (setq arguments (cons (if (eq n place) value filler) arguments)))
          (try name arguments))))))

(de sweep (name)
  (dotimes (count 7 'unharmed)
    (when (and (eqcar (getd name) 'subr) (takes name count))
      (if (eq count 2)
          (dolist (a values) (dolist (b values) (try name (list a b))))
          (try_each_place name count)))))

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

% For those whose other checks are reached only with a sprite, a map or an option in its place.
% CALL is a name and arguments that suit it, of which each in turn is replaced by every value.
(de spoil (call)
  (apply (car call) (cdr call))
  (dotimes (place (length (cdr call)))
    (dolist (value values)
      (let ((arguments (list2vector (cdr call))))
        (putv arguments place value)
        (try (car call) (vector2list arguments))))))

(de spoil_pictures ()
  (let!* ((dot (blanksprite 3 2 'red))
          (map (maketilemap '("x.x") `(("x" wall ,dot))))
          (far '((1.0e308 1.0e308) (-1.0e308 0) (0 -1.0e308) (1.0e308 1.0e308))))
    (dolist (mode '((40 30) (16 16 fine) (4096 16 fine)) 'unharmed)
      (dolist (call `((screenmode ,@mode) (drawsprite ,dot 0 0 scale 99 turn 30 tint red opacity 1)
                      (copysprite ,dot scale 2 turn 30) (collidep ,dot 0 0 ,dot 1 1)
                      (cutsprite ,dot 1 1) (spritepixel ,dot 0 0) (overlapp 0 0 1 1 0 0 1 1)
                      (makesprite ("x8") (("x" red))) (maketilemap ("x") (("x" wall ,dot)))
                      (drawtilemap ,map 0 0 1) (tileat ,map 0 0) (settile ,map 0 0 wall)
                      (findtiles ,map wall) (open_and_close ,dot) (fillarc 9 0 90) (ellipse 9 9)
                      (curve ,far) (bezier ,far) (fillpolygon ,far) (grabsprite 2 2)
                      (drawtext "x" 50 tiny) (camera 1.0e308 1.0e308)))
        (spoil call)
        (if (eqcar call 'camera)
            (progn (showturtle) (drawtilemap map 0 0) (drawsprite dot -1.0e308 0) (draw 9))
            (when (eqcar call 'screenmode) (apply 'screenmode mode)))))))

(de open_and_close (sprite)
  (catch 'out (drawon sprite (drawon sprite (floodfill)) (throw 'out nil))))

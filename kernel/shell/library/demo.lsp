% A menu of the examples. The kernel carries their text, so it needs no card.

% Each is a name, its kind, and a line about it. A picture draws itself when it is loaded, and a
% program is started by the function that has its name.
(de demo_items ()
  '((invaders program "Shoot the aliens before they land")
    (platform program "Run, jump and take the coins")
    (snake program "Eat apples, and grow")
    (paint program "Paint with the mouse")
    (piano program "Play tunes on the keyboard")
    (flock picture "Turtles that chase one another")
    (snowflake picture "Koch's snowflake")
    (tree picture "A tree in blossom")
    (dragon picture "A strip of paper, folded twelve times")
    (mandelbrot picture "The Mandelbrot set")
    (plotter picture "The two times table, in thread")
    (turtle picture "A walk that only seems random")))

%% Opens a menu of the games and pictures in examples/. Left alone for half a minute, it shows each
%% picture in turn and ends. Given the name of one, it runs just that.
%% (demo)
(de demo (&optional name)
  (let ((items (demo_items)))
    (if name
        (demo_run (or (assoc (readstring (stringdowncase (bldmsg "%w" name))) items)
                      (expected (bldmsg "one of %w" (mapcar items (function car))) name)))
        (demo_offer items)))
  nil)

(de demo_offer (items)
  (demo_list items)
  (let ((place 0) (count (length items)) (key nil))
    (unwind!-protect
        (forever
          (unless (memq key '(up down)) (screenmode 384 216))
          (demo_draw_menu items place)
          (setq key (waitkey 30000))
          (case key
            (up (setq place (mod (sub1 place) count)))
            (down (setq place (mod (add1 place) count)))
            ((enter space right) (demo_visit (demo_item items place)))
            ((escape q !Q) (return))
            (nil (when (demo_show_pictures items) (return)))
            (t (dotimes (index count)
                 (when (equal (stringdowncase key) (demo_letter index))
                   (demo_visit (demo_item items (setq place index))))))))
      (resetturtles)
      (screenmode)))
  (printf "To change one, try (edit ""%w"")%n" (demo_file (car items))))

(de demo_item (items index)
  (getv (list2vector items) index))

(de demo_letter (index)
  (substring "abcdefghijklmnop" index (add1 index)))

(de demo_file (item)
  (bldmsg "examples/%w.lsp" (car item)))

% The same menu as text, for whoever is on the serial line.
(de demo_list (items)
  (dotimes (index (length items))
    (let ((item (demo_item items index)))
      (princolor (bldmsg "  %w  %w" (demo_letter index) (car item)) 'cyan)
      (dotimes (column (difference 18 (posn))) (princ " "))
      (printc (caddr item))))
  (printc "Press a letter, or choose with the arrows and Enter. Q leaves."))

(de demo_draw_menu (items place)
  (resetturtles)
  (clearscreen "#12172b")
  (dotimes (index 5)
    (demo_write (substring "SCUTE" index (add1 index)) (plus -172 (times 12 index)) 94
                (hue (times 48 index) 0.6) 1))
  (demo_write "games and pictures" -104 91 "#83769c" 'small)
  (dotimes (index (length items))
    (demo_draw_item (demo_item items index) index (eq index place)))
  (demo_write "Arrows and Enter, or a letter. Q leaves" -172 -97 "#83769c" 'small)
  (setshape 'turtle)
  (pencolor 'white)
  (move -170 (demo_height place))
  (nextframe))

(de demo_height (index)
  (difference 70 (times 13 index)))

(de demo_draw_item (item index is_chosen)
  (let ((y (demo_height index)))
    (when is_chosen
      (pencolor "#3b4668")
      (move 20 y)
      (fillrectangle 336 13))
    (demo_write (demo_letter index) -143 y "#83769c" 'small)
    (demo_write (car item) -129 y (if (eq (cadr item) 'program) "#ffa300" "#29adff") 'small)
    (demo_write (caddr item) -55 y (if is_chosen "#fff1e8" "#a0a4b8") 'small)))

(de demo_write (text x y colour size)
  (pencolor colour)
  (move x y)
  (drawtext text size 'left))

(de demo_visit (item)
  (demo_run item)
  (when (eq (cadr item) 'picture)
    (printc "Press a key for the menu.")
    (waitkey 30000)))

% Gives t, unless a key cuts it short.
(de demo_show_pictures (items)
  (dolist (item items t)
    (when (eq (cadr item) 'picture)
      (demo_run item)
      (when (waitkey 2000) (return nil)))))

(de demo_run (item)
  (let ((forms (readstring (bldmsg "(%w%n)" (example_text (car item))))))
    (resetturtles)
    (screenmode)
    (end_animation)
    (printc (demo_file item))
    (run_on_loan (if (eq (cadr item) 'program) (append forms `((,(car item)))) forms))))

% The user may have functions and variables of the same names, so those are put back afterwards.
(de run_on_loan (forms)
  (let ((displaced nil) (!*lexical nil) (!*localscope nil))
    (unwind!-protect
        (with_own_variables
          (without nil (variables_set forms))
          (lambda ()
            (dolist (form forms)
              (when (memq (car form) '(de df dm))
                (push (way_to_restore (cadr form)) displaced)
                (remd (cadr form)))
              % An example's advice would name functions that are about to go.
              (unless (eqcar form 'printc) (eval form)))))
      (dolist (restore displaced) (funcall restore)))))

(de with_own_variables (names job)
  (eval `(let ,(mapcar names (lambda (name) (list name (and (boundp name) name))))
           (funcall ',job))))

(de variables_set (form)
  (cond ((or (atom form) (eqcar form 'quote)) nil)
        ((eqcar form 'setq) (append (every_other (cdr form)) (variables_set (cdr form))))
        (t (let ((names nil))
             (while (pairp form)
               (setq names (append (variables_set (pop form)) names)))
             names))))

(de every_other (items)
  (and items (cdr items) (cons (car items) (every_other (cddr items)))))

(de way_to_restore (name)
  (let ((keeper (and (getd name) (gensym)))
        (has_origin (hashkeyp name definitions!*))
        (origin (gethash name definitions!*)))
    (when keeper (movd name keeper))
    (lambda ()
      (remd name)
      (when keeper (movd keeper name))
      (if has_origin (puthash name definitions!* origin) (remhash name definitions!*)))))

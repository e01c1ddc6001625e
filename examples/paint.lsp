% A paint program for the mouse. The left button paints, and the right one paints with the paper's
% colour. To add a tool, write a function like PAINT_LINE and put it in PAINT_TOOLS.

(setq paint_file "painting.png"
      paint_paper "#fff1e8"
      paint_widths '(1 3 6 11)
      paint_colours
      '("#000000" "#1d2b53" "#7e2553" "#008751" "#ab5236" "#5f574f" "#c2c3c7" "#fff1e8"
        "#ff004d" "#ffa300" "#ffec27" "#00e436" "#29adff" "#83769c" "#ff77a8" "#ffccaa"))

% A tool is a name, a function of two points, and a kind. A trail is given each step that the mouse
% takes. A shape is given where the drag began and where it is now, and replaces its last try.
(setq paint_tools
  '(("Brush" paint_line trail)
    ("Rainbow" paint_rainbow trail)
    ("Spray" paint_spray trail)
    ("Mirror" paint_mirror trail)
    ("Line" paint_line shape)
    ("Box" paint_box shape)
    ("Oval" paint_oval shape)
    ("Fill" paint_fill shape)))

(de paint_line (x0 y0 x1 y1)
  (move x0 y0)
  (draw x1 y1))

(de paint_rainbow (x0 y0 x1 y1)
  (pencolor (hue (* 2 (+ x1 y1))))
  (paint_line x0 y0 x1 y1))

(de paint_spray (x0 y0 x1 y1)
  (repeat 20
    (move x1 y1)
    (turn (random 360))
    (move (random (+ 4 (* 2 paint_width))))
    (setpixel (xcor) (ycor))))

(de paint_mirror (x0 y0 x1 y1)
  (dolist (across '(-1 1))
    (dolist (up '(-1 1))
      (paint_line (* across x0) (* up y0) (* across x1) (* up y1)))))

(de paint_box (x0 y0 x1 y1)
  (polygon `((,x0 ,y0) (,x1 ,y0) (,x1 ,y1) (,x0 ,y1))))

(de paint_oval (x0 y0 x1 y1)
  (move (/ (+ x0 x1) 2) (/ (+ y0 y1) 2))
  (ellipse (abs (- x1 x0)) (abs (- y1 y0))))

(de paint_fill (x0 y0 x1 y1)
  (move x1 y1)
  (floodfill))

% The painting is a sprite, PAINT_SHEET, which is shown round this point. PAINT_PAST has its
% earlier states, the latest first.
(setq paint_x 35 paint_y 11)

(de paint_blank ()
  (blanksprite 306 186 paint_paper))

(de paint_replace (sheet)
  (push paint_sheet paint_past)
  (when (> (length paint_past) 30)
    (setq paint_past (reverse (cdr (reverse paint_past)))))
  (setq paint_sheet sheet))

(de paint_apply (from to)
  (when (eq (caddr paint_tool) 'shape)
    (setq paint_sheet (copysprite (car paint_past))))
  (drawon paint_sheet
    (pencolor (if (member 'right (caddr to)) paint_paper paint_colour))
    (penwidth paint_width)
    (funcall (cadr paint_tool)
             (- (car from) paint_x) (- (cadr from) paint_y)
             (- (car to) paint_x) (- (cadr to) paint_y))))

% Follows the mouse from START until its buttons are let go.
(de paint_drag (start)
  (paint_replace (copysprite paint_sheet))
  (do ((before start now)
       (now start (mouse)))
      ((null (caddr now)))
    (paint_apply (if (eq (caddr paint_tool) 'shape) start before) now)
    (paint_show)))

(de paint_obey (command)
  (case command
    ("Undo" (when paint_past (setq paint_sheet (pop paint_past))))
    ("Clear" (paint_replace (paint_blank)))
    ("Save" (paint_try '(savesprite paint_sheet paint_file) "Saved"))
    ("Load" (paint_try '(paint_replace (drawon (paint_blank) (loadpicture paint_file))) "Loaded"))
    ("Quit" (setq paint_is_over t))))

% A full card or a missing file must not lose the painting.
(de paint_try (form success)
  (setq paint_notice
        (if (pairp (errorset form nil nil)) (bldmsg "%w %w" success paint_file) emsg!*)))

% A button is (x y width height kind item).
(de paint_buttons ()
  `(,@(paint_row 'tool paint_tools -157 97 0 -16 62 14)
    ,@(paint_row 'command '("Undo" "Clear" "Save" "Load" "Quit") -157 -36 0 -15 62 13)
    ,@(paint_row 'colour paint_colours -111 -95 14 0 14 16)
    ,@(paint_row 'width paint_widths 123 -95 19 0 16 16)))

(de paint_row (kind items x y across up width height)
  (when items
    (cons (list x y width height kind (car items))
          (paint_row kind (cdr items) (+ x across) (+ y up) across up width height))))

(de paint_press (x y width height kind item)
  (when (overlapp x y width height (car paint_click) (cadr paint_click) 1 1)
    (case kind
      (tool (setq paint_tool item))
      (colour (setq paint_colour item))
      (width (setq paint_width item))
      (command (paint_obey item)))))

(de paint_show_button (x y width height kind item)
  (let ((is_chosen (member item (list paint_tool paint_colour paint_width))))
    (move x y)
    (pencolor (cond ((eq kind 'colour) item) (is_chosen "#ffa300") (t "#3b4668")))
    (fillrectangle width height)
    (pencolor (if is_chosen "#12172b" "#fff1e8"))
    (case kind
      (tool (drawtext (car item) 'small))
      (command (drawtext item 'small))
      (width (fillcircle (/ item 2)))
      (colour (when is_chosen (fillcircle 4) (pencolor 'white) (fillcircle 2))))))

(de paint_show ()
  (clearscreen "#232a45")
  (drawsprite paint_sheet paint_x paint_y)
  (dolist (button (paint_buttons))
    (apply 'paint_show_button button))
  (when paint_notice
    (move paint_x -75)
    (pencolor "#3b4668")
    (fillrectangle 306 14)
    (pencolor 'white)
    (drawtext paint_notice (if (< (car (textsize paint_notice 'small)) 300) 'small 'tiny)))
  (nextframe 16))

(de paint_react (paint_click)
  (setq paint_notice nil)
  (if (overlapp paint_x paint_y 306 186 (car paint_click) (cadr paint_click) 1 1)
      (paint_drag paint_click)
      (dolist (button (paint_buttons))
        (apply 'paint_press button)))
  (paint_show)
  (while (caddr (mouse))
    (nextframe 16)))

(setq paint_sheet (paint_blank) paint_past nil)

% The painting is kept from one call to the next. Gives it, as a sprite.
(de paint ()
  (setq paint_tool (car paint_tools)
        paint_colour (cadr paint_colours)
        paint_width (cadr paint_widths)
        paint_notice "Paint with the mouse. Q leaves."
        paint_is_over nil)
  (screenmode 384 216)
  (hideturtle)
  (unwind!-protect
      (progn
        (paint_show)
        (while (not (or paint_is_over (member (readkey) '(q escape))))
          (let ((state (mouse)))
            (if (caddr state) (paint_react state) (nextframe 16))))
        paint_sheet)
    (screenmode)))

(printc "Type (paint), with a mouse plugged in. Q leaves.")

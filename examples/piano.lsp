% A piano. The middle row of letters has the white keys, and the row above has the black ones.
% Hold several for a chord, or use the mouse. The arrows change the instrument and the octave.

(setq piano_instruments '(piano organ bell pluck triangle square saw sine))

% Each key has its letter, its note, and its place, counted in white keys. Black ones lie between.
(setq piano_white_keys
      '((a c4 0) (s d4 1) (d e4 2) (f f4 3) (g g4 4) (h a4 5) (j b4 6) (k c5 7) (l d5 8) (!; e5 9))
      piano_black_keys
      '((w cs4 0.5) (e ds4 1.5) (t fs4 3.5) (y gs4 4.5) (u as4 5.5) (o cs5 7.5) (p ds5 8.5)))

(de piano_key_x (key)
  (- (* 30 (caddr key)) 135))

(de piano_is_black (key)
  (memq key piano_black_keys))

(de piano_colour (key)
  (hue (* 33 (caddr key)) 0.65))

% The black keys come first, since they lie on top.
(de piano_clicked_key ()
  (let!* ((pointer (mouse)) (x (car pointer)) (y (cadr pointer)))
    (when (and (caddr pointer) (< y -15))
      (dolist (key (append piano_black_keys piano_white_keys))
        (when (if (piano_is_black key)
                  (and (> y -59) (leq (abs (- x (piano_key_x key))) 9))
                  (leq (abs (- x (piano_key_x key))) 15))
          (return key))))))

% A trail is a vector of its key, its bottom, its top and its sound. It grows while the key is held,
% and then floats away. PIANO_HELD has a (key . trail) for each key that is down.
(de piano_press (key)
  (let!* ((sound (tone (cadr key) 60000 (car piano_instruments) 'transpose (* 12 piano_octave)))
          (trail (vector key -13 -13 sound)))
    (push trail piano_trails)
    (push (cons key trail) piano_held)))

(de piano_release (held)
  (stopsound (getv (cdr held) 3))
  (setq piano_held (delete held piano_held)))

(de piano_follow_fingers ()
  (let ((clicked (piano_clicked_key)))
    (dolist (key (append piano_white_keys piano_black_keys))
      (let ((is_down (or (keydown (car key)) (eq key clicked)))
            (held (assoc key piano_held)))
        (cond ((and is_down (not held)) (piano_press key))
              ((and held (not is_down)) (piano_release held)))))))

(de piano_obey (command)
  (case command
    (up (setq piano_octave (min 2 (add1 piano_octave))))
    (down (setq piano_octave (max -2 (sub1 piano_octave))))
    (right (setq piano_instruments (append (cdr piano_instruments) (list (car piano_instruments)))))
    (left (repeat (sub1 (length piano_instruments)) (piano_obey 'right)))))

% Gives nil once it is out of sight.
(de piano_raise_trail (trail)
  (putv trail 2 (min 70 (add1 (getv trail 2))))
  (unless (eq trail (cdr (or (assoc (getv trail 0) piano_held) '(nil))))
    (putv trail 1 (add1 (getv trail 1))))
  (< (getv trail 1) 70))

(de piano_box (colour x y width height)
  (pencolor colour)
  (move x y)
  (fillrectangle width height))

(de piano_label (text colour x y . options)
  (pencolor colour)
  (move x y)
  (apply 'drawtext `(,text small ,@options)))

% A key that is down is lit, and hides the edge below it.
(de piano_draw_key (key face edge ink width height)
  (let ((x (piano_key_x key)) (middle (- -15 (/ height 2))))
    (cond ((assoc key piano_held) (piano_box (piano_colour key) x middle width height))
          (t (piano_box edge x middle width height)
             (piano_box face x (+ middle 2) width (- height 4))))
    (piano_label (stringupcase (car key)) (if (assoc key piano_held) 'black ink) x (- -3 height))))

(de piano_draw ()
  (clearscreen "#12102a")
  (dolist (key piano_white_keys) (piano_box "#1a1838" (piano_key_x key) 28 28 84))
  (dolist (trail piano_trails)
    (let ((key (getv trail 0)) (bottom (getv trail 1)) (top (getv trail 2)))
      (piano_box (piano_colour key) (piano_key_x key) (/ (+ bottom top) 2.0)
                 (if (piano_is_black key) 10 16) (- top bottom))))
  (piano_box "#b0203c" 0 -14 298 2)
  (dolist (key piano_white_keys) (piano_draw_key key "#fff8ee" "#b8b0b8" "#5f574f" 28 70))
  (dolist (key piano_black_keys) (piano_draw_key key "#24202e" "#000000" "#c2c3c7" 18 44))
  (piano_label (concat "< " (car piano_instruments) " >") 'gold -149 80 'left)
  (piano_label (bldmsg "octave %d (up, down)" (+ 4 piano_octave)) 'silver 0 80)
  (piano_label "Q quits" 'silver 149 80 'right))

% The next key that has been pressed to some other end than playing it.
(de piano_command ()
  (let ((key (readkey)))
    (if (or (assoc key piano_white_keys) (assoc key piano_black_keys)) (piano_command) key)))

(de piano ()
  (let ((piano_held nil) (piano_trails nil) (piano_octave 0) (command nil))
    (screenmode 320 180)
    (hideturtle)
    (showpointer)
    (unwind!-protect
        (while (not (memq (setq command (piano_command)) '(q escape)))
          (piano_obey command)
          (piano_follow_fingers)
          (setq piano_trails (filter piano_trails 'piano_raise_trail))
          (piano_draw)
          (nextframe 16))
      (stopsound)
      (hidepointer)
      (screenmode)
      (textscreen))))

(printc "Type (piano), and play on the keys from A to L and those above them. Q ends it.")

% Invaders. Move with the arrows and fire with space, or use a gamepad. Q ends the game.
% Start by changing the drawings, the music or the numbers. The manual's chapter "Making a game"
% builds a smaller one step by step.
%
% The screen is 320 by 180, with (0, 0) in the middle. Times are in frames, 60 to the second.

(setq invaders_ship_speed 1.6
      invaders_shot_speed 4
      invaders_reload_time 20
      invaders_score_file "invaders.txt")

% ---- The drawings. A digit or a letter is one of sixteen colours, and a dot is clear.

% Each alien has its points, the colour of its sparks, and two poses side by side.
(setq invaders_aliens_art
  '((30 "#ff77a8"
     "....eee.... ....eee...."
     "..eeeeeee.. ..eeeeeee.."
     ".eee777eee. .eee777eee."
     ".ee77177ee. .ee71177ee."
     ".eee777eee. .eee777eee."
     "..2eeeee2.. ..2eeeee2.."
     "..e.e.e.e.. ..e.e.e.e.."
     ".e..e.e..e. ...e.e.e...")
    (20 "#ffa300"
     "a.........a ..........."
     "9..99999..9 ...99999..."
     "99999999999 ..9999999.."
     ".997797799. 99977977999"
     "..9719179.. 9.9719179.9"
     "..9999999.. a.9999999.a"
     "...4.4.4... ...4.4.4..."
     "..4.....4.. ...4...4...")
    (10 "#00e436"
     "..77...77.. ..77...77.."
     "..71...71.. ..17...17.."
     "..bbbbbbb.. ..bbbbbbb.."
     ".bbbbbbbbb. .bbbbbbbbb."
     "bbb07070bbb bbb07070bbb"
     "b3bbbbbbb3b b3b00000b3b"
     "b.3333333.b .bb33333bb."
     "..3.....3.. ...3...3...")))

(setq invaders_ship_art
  '("......7......"
    ".....c7c....."
    ".....ccc....."
    ".8..6c1c6..8."
    ".6.667c766.6."
    "6666677766666"
    "6dd6666666dd6"
    "....9a.a9....")
      invaders_saucer_art
  '(".....c77c....."
    "....cccc7c...."
    "..8888888888.."
    "88a88a88a88a88"
    ".222222222222."
    "...9..99..9...")
      invaders_shield_art
  '("....777777777777...."
    "..77cccccccccccc77.."
    ".7cccccccccccccccc7."
    "7cccccccccccccccccc7"
    "cccccccccccccccccccc"
    "cccccccddddddccccccc"
    "ccccccd......dcccccc"
    "cccccd........dccccc"
    "ddddd..........ddddd"))

(de invaders_make_sprites ()
  (setq invaders_ship (makesprite invaders_ship_art)
        invaders_saucer_sprite (makesprite invaders_saucer_art)
        invaders_shot_sprite (makesprite '("7" "7" "a" "a" "9"))
        invaders_bomb_sprite (makesprite '("8.." ".8." "..e" ".e." "7.." ".7."))
        invaders_kinds (mapcar invaders_aliens_art 'invaders_make_kind)))

% Gives (points colour pose pose).
(de invaders_make_kind (art)
  (list (car art)
        (cadr art)
        (makesprite (mapcar (cddr art) (lambda (row) (substring row 0 11))))
        (makesprite (mapcar (cddr art) (lambda (row) (substring row 12 23))))))

% ---- The sounds.

% Each wave's music is faster than the last's.
(de invaders_start_music (tempo)
  (stopsound invaders_music)
  (setq invaders_music
        (loopsound
          (play `(tempo ,tempo pulse envelope 2 250 35 60 volume 22
                  a4 - c5 e5 - d5 c5 b4 | a4 - c5 f5 - e5 c5 a4 |
                  d5 - f5 a5 - g5 f5 d5 | e5 - - g#4 - b4 e5 -  |
                  a5 - e5 c5 - e5 a5 b5 | c6 - a5 f5 - a5 c6 a5 |
                  d6 - c6 a5 - f5 d5 f5 | e5 - b4 - g#4 - e4 -)
                `(tempo ,tempo saw envelope 2 180 20 30 volume 35
                  ,@(invaders_bass '(a2 a3 f2 f3 d2 d3 e2 e3 a2 a3 f2 f3 d2 d3 e2 e3)))
                (let ((drums nil))
                  (repeat 16 (setq drums `(kick hat snare hat ,@drums)))
                  `(tempo ,tempo volume 35 ,@drums))))))

% Makes a bar of each low and high note.
(de invaders_bass (notes)
  (when notes
    (let ((low (car notes)) (high (cadr notes)))
      `(,low ,low ,high ,low ,low ,high ,low ,high ,@(invaders_bass (cddr notes))))))

% It comes from the side of the screen where X is.
(de invaders_effect (name x)
  (play `(pan ,(max -100 (min (round (/ x 2)) 100))
          ,@(case name
              (shot '(pulse envelope 1 140 0 10 volume 45 (c7 > c5 140)))
              (hit '(noise envelope 1 220 0 10 volume 70 (700 > 150 220)))
              (crash '(noise envelope 1 1100 0 10 volume 100 (400 > 25 1100)))
              (saucer '(sine volume 22 (700 > 1000 120) (1000 > 700 120)))
              (bonus '(bell tempo 900 e5 a5 c#6 e6 a6))
              (cleared '(organ tempo 600 a4 c#5 e5 a5 - e5 (a4 c#5 e5 a5) - - -))
              (over '(organ tempo 200 e4 d4 c4 b3 (a2 e3 a3) - -))))))

% ---- The things that move. Each is a vector of x, y, and whatever else it needs.

(de thing_x (thing) (getv thing 0))
(de thing_y (thing) (getv thing 1))

(de thing_move (thing across up)
  (putv thing 0 (+ (thing_x thing) across))
  (putv thing 1 (+ (thing_y thing) up)))

(de thing_draw (sprite thing)
  (drawsprite sprite (thing_x thing) (thing_y thing)))

(de things_touch (sprite thing other_sprite other)
  (collidep sprite (thing_x thing) (thing_y thing) other_sprite (thing_x other) (thing_y other)))

(de alien_sprite (alien)
  (nth (getv alien 2) (if (evenp invaders_steps) 3 4)))

(de invaders_new_wave ()
  (setq invaders_wave (add1 invaders_wave)
        invaders_aliens nil invaders_shots nil invaders_bombs nil invaders_saucer nil
        invaders_way 1 invaders_steps 0 invaders_rest 60
        invaders_shields
        (mapcar '(-96 -32 32 96) (lambda (x) (vector x -52 (makesprite invaders_shield_art)))))
  (for (row 0 4)
    (for (column -5 5)
      (push (vector (* 18 column)
                    (- 62 (* 13 row) (* 4 (min invaders_wave 6)))
                    (nth invaders_kinds (nth '(1 2 2 3 3) (add1 row))))
            invaders_aliens)))
  (invaders_start_music (min 480 (+ 260 (* 30 invaders_wave)))))

% A spark has its speeds across and up, its colour, and the time that it has left.
(de invaders_explode (thing colour count)
  (repeat count
    (push (vector (thing_x thing) (thing_y thing) (- (random 2.4) 1.2) (- (random 2.4) 0.9)
                  colour (+ 12 (random 24)))
          invaders_sparks)))

(de spark_fly (spark)
  (thing_move spark (getv spark 2) (putv spark 3 (- (getv spark 3) 0.04)))
  (> (putv spark 5 (sub1 (getv spark 5))) 0))

% ---- One frame of the game.

% -1 for left, 1 for right, or 0.
(de invaders_steering ()
  (let ((across (if (gamepad) (car (gamepad)) 0)))
    (- (if (or (keydown 'right) (> across 30)) 1 0)
       (if (or (keydown 'left) (< across -30)) 1 0))))

(de invaders_is_firing ()
  (or (keydown 'space) (and (gamepad) (caddr (gamepad)))))

(de invaders_fly_ship ()
  (let ((x (+ (thing_x invaders_player) (* invaders_ship_speed (invaders_steering)))))
    (putv invaders_player 0 (max -150 (min x 150)))
    (setq invaders_reload (sub1 invaders_reload))
    (when (and (invaders_is_firing) (leq invaders_reload 0))
      (setq invaders_reload invaders_reload_time)
      (push (vector (thing_x invaders_player) -66) invaders_shots)
      (invaders_effect 'shot x))))

% The fewer they are, the sooner they take their next step. At an edge they come down and turn.
(de invaders_march ()
  (when (< (setq invaders_rest (sub1 invaders_rest)) 0)
    (let ((is_at_edge
            (filter invaders_aliens (lambda (alien) (> (* invaders_way (thing_x alien)) 146)))))
      (dolist (alien invaders_aliens)
        (if is_at_edge (thing_move alien 0 -7) (thing_move alien (* 3 invaders_way) 0))
        (invaders_meets_shield (alien_sprite alien) alien)
        (when (< (thing_y alien) -64) (setq invaders_lives 0)))
      (when is_at_edge (setq invaders_way (minus invaders_way))))
    (setq invaders_steps (add1 invaders_steps)
          invaders_rest (/ (length invaders_aliens) 3)))
  (when (zerop (random (max 12 (- 55 (* 7 invaders_wave)))))
    (let ((bomber (nth invaders_aliens (add1 (random (length invaders_aliens))))))
      (push (vector (thing_x bomber) (thing_y bomber)) invaders_bombs))))

(de invaders_fly_saucer ()
  (cond (invaders_saucer
         (thing_move invaders_saucer 0.9 0)
         (when (zerop (mod invaders_frame 15)) (invaders_effect 'saucer (thing_x invaders_saucer)))
         (when (> (thing_x invaders_saucer) 170) (setq invaders_saucer nil)))
        ((zerop (mod invaders_frame 1100)) (setq invaders_saucer (vector -170 71)))))

% Whether a thing has met a shield, in which case it takes a bite out of it.
(de invaders_meets_shield (sprite thing)
  (dolist (shield invaders_shields)
    (when (things_touch sprite thing (getv shield 2) shield)
      (let ((x (- (thing_x thing) (thing_x shield)))
            (y (- (thing_y thing) (thing_y shield))))
        (drawon (getv shield 2)
          (pencolor 'transparent)
          (move x y)
          (fillellipse 5 8)))
      (invaders_explode thing "#29adff" 4)
      (return t))))

(de invaders_meets_alien (shot)
  (dolist (alien invaders_aliens)
    (when (things_touch invaders_shot_sprite shot (alien_sprite alien) alien)
      (setq invaders_aliens (delete alien invaders_aliens)
            invaders_score (+ invaders_score (car (getv alien 2))))
      (invaders_explode alien (cadr (getv alien 2)) 16)
      (invaders_effect 'hit (thing_x alien))
      (return t))))

(de invaders_meets_saucer (shot)
  (when (and invaders_saucer
             (things_touch invaders_shot_sprite shot invaders_saucer_sprite invaders_saucer))
    (invaders_explode invaders_saucer 'gold 40)
    (invaders_effect 'bonus (thing_x shot))
    (setq invaders_score (+ invaders_score 150) invaders_saucer nil)
    t))

% For a while after it is hit, the ship flickers and cannot be hit again.
(de invaders_meets_ship (bomb)
  (when (and (> invaders_frame invaders_safe_until)
             (things_touch invaders_bomb_sprite bomb invaders_ship invaders_player))
    (invaders_explode invaders_player 'white 30)
    (invaders_explode invaders_player 'orange 30)
    (invaders_effect 'crash (thing_x bomb))
    (setq invaders_lives (sub1 invaders_lives) invaders_safe_until (+ invaders_frame 120))))

% These two give nil when the thing is used up.
(de shot_fly (shot)
  (thing_move shot 0 invaders_shot_speed)
  (not (or (> (thing_y shot) 78)
           (invaders_meets_shield invaders_shot_sprite shot)
           (invaders_meets_alien shot)
           (invaders_meets_saucer shot))))

(de bomb_fall (bomb)
  (thing_move bomb 0 (- -1 (* 0.1 (min invaders_wave 10))))
  (not (or (< (thing_y bomb) -80)
           (invaders_meets_shield invaders_bomb_sprite bomb)
           (invaders_meets_ship bomb))))

(de invaders_step ()
  (invaders_fly_ship)
  (invaders_march)
  (invaders_fly_saucer)
  (setq invaders_shots (filter invaders_shots 'shot_fly)
        invaders_bombs (filter invaders_bombs 'bomb_fall)))

% ---- Drawing.

% The sky and the ground never change, so they are drawn once, on a sprite.
(de invaders_make_scenery ()
  (setq invaders_stars nil invaders_scenery (blanksprite 320 180))
  (repeat 50 (push (vector (- (random 320) 160) (random 170) (add1 (random 3))) invaders_stars))
  (drawon invaders_scenery
    (for (y -90 90)
      (let ((glow (/ (expt (- 90 y) 3) 100000)))
        (pencolor glow (/ glow 4) (+ 14 glow))
        (move -160 y)
        (draw 160 y)))
    (for (x -160 160)
      (pencolor 30 16 58)
      (move x -90)
      (draw x (+ -66 (* 7 (sin (/ x 23.0))) (* 3 (sin (/ x 7.3))))))
    (pencolor 70 44 100)
    (move 0 -84)
    (fillrectangle 320 14)))

% A nearer star is brighter, and drifts faster.
(de invaders_draw_sky ()
  (drawsprite invaders_scenery 0 0)
  (dolist (star invaders_stars)
    (let ((nearness (getv star 2)))
      (pencolor (* 60 nearness) (* 60 nearness) (* 80 nearness))
      (setpixel (thing_x star)
                (- (mod (- (thing_y star) (/ (* nearness invaders_frame) 24)) 145) 55)))))

(de invaders_say (text x y colour . options)
  (pencolor colour)
  (move x y)
  (apply 'drawtext (cons text options)))

(de invaders_draw ()
  (invaders_draw_sky)
  (dolist (shield invaders_shields) (thing_draw (getv shield 2) shield))
  (dolist (alien invaders_aliens) (thing_draw (alien_sprite alien) alien))
  (dolist (shot invaders_shots) (thing_draw invaders_shot_sprite shot))
  (dolist (bomb invaders_bombs) (thing_draw invaders_bomb_sprite bomb))
  (when invaders_saucer (thing_draw invaders_saucer_sprite invaders_saucer))
  (when (and (> invaders_lives 0)
             (or (> invaders_frame invaders_safe_until) (< (mod invaders_frame 8) 4)))
    (thing_draw invaders_ship invaders_player))
  (dolist (spark (setq invaders_sparks (filter invaders_sparks 'spark_fly)))
    (pencolor (getv spark 4))
    (setpixel (thing_x spark) (thing_y spark)))
  (invaders_say (bldmsg "SCORE %d" invaders_score) -154 83 'white 'small 'left)
  (invaders_say (bldmsg "WAVE %d" invaders_wave) 0 83 "#83769c" 'small)
  (invaders_say (bldmsg "BEST %d" (max invaders_score (invaders_best))) 154 83 'gold 'small 'right)
  (for (life 2 invaders_lives) (drawsprite invaders_ship (- (* 16 life) 180) -84 'opacity 0.6)))

% Shows the frame, and gives a key that was pressed during it, other than those for playing.
(de invaders_next_frame ()
  (nextframe 16)
  (setq invaders_frame (add1 invaders_frame))
  (forever
    (let ((key (readkey)))
      (unless (memq key '(left right space)) (return key)))))

% Holds the game still for a while, with a message over it.
(de invaders_announce (text effect frames)
  (stopsound invaders_music)
  (invaders_effect effect 0)
  (setq invaders_shots nil invaders_bombs nil)
  (repeat frames
    (invaders_draw)
    (pencolor 'black)
    (move 0 0)
    (fillrectangle 150 26)
    (invaders_say text 0 0 'white)
    (invaders_next_frame)))

% ---- The high scores: a list of (score "NAME"), the best first.

(de invaders_read_scores ()
  (let ((file (open invaders_score_file 'input)))
    (rds file)
    (unwind!-protect
        (filter (read) (lambda (entry) (and (fixp (car entry)) (stringp (cadr entry)))))
      (rds nil)
      (close file))))

(de invaders_write_scores ()
  (wrs (open invaders_score_file 'output))
  (print invaders_scores)
  (close (wrs nil)))

(de invaders_best ()
  (if invaders_scores (caar invaders_scores) 0))

(de invaders_ask_name ()
  (let ((name ""))
    (forever
      (invaders_draw_sky)
      (invaders_say (bldmsg "A high score: %d" invaders_score) 0 40 'gold)
      (invaders_say (substring (concat name "___") 0 3) 0 0 'white 2)
      (invaders_say "Type your initials, then Enter" 0 -36 "#29adff" 'small)
      (let ((key (invaders_next_frame)) (count (stringlength name)))
        (cond ((or (memq key '(enter escape)) (and (gamepad) (caddr (gamepad)))) (return name))
              ((eq key 'backspace) (setq name (substring name 0 (max 0 (sub1 count)))))
              ((and key (< count 3) (onep (stringlength key)))
               (setq name (concat name (stringupcase key)))
               (tone 'e6 40 'pluck)))))))

% Without a card, the scores last until the game is left.
(de invaders_record_score ()
  (when (> invaders_score (if (< (length invaders_scores) 5) 0 (car (nth invaders_scores 5))))
    (setq invaders_scores
          (sort (append invaders_scores (list (list invaders_score (invaders_ask_name))))
                (lambda (one other) (> (car one) (car other)))))
    (when (> (length invaders_scores) 5)
      (setq invaders_scores (reverse (cdr (reverse invaders_scores)))))
    (errorset '(invaders_write_scores) t nil)))

% ---- The title, and the game as a whole.

(de invaders_draw_title ()
  (invaders_draw_sky)
  (for (place 0 7)
    (let ((letter (substring "INVADERS" place (add1 place)))
          (x (- (* 24 place) 84))
          (y (+ 58 (* 4 (sin (+ (* 0.7 place) (/ invaders_frame 12.0)))))))
      (invaders_say letter (+ x 2) (- y 2) "#1d2b53" 2)
      (invaders_say letter x y (hue (+ (* 25 place) invaders_frame) 0.7) 2)))
  (let ((y 16))
    (drawsprite invaders_saucer_sprite -96 y)
    (invaders_say "150" -62 y 'white 'small 'right)
    (dolist (kind invaders_kinds)
      (setq y (- y 15))
      (drawsprite (nth kind (+ 3 (mod (/ invaders_frame 30) 2))) -96 y)
      (invaders_say (car kind) -62 y 'white 'small 'right)))
  (invaders_say "HIGH SCORES" 72 18 'gold 'small)
  (for (place 1 5)
    (let ((entry (if (> place (length invaders_scores)) '(0 "---") (nth invaders_scores place))))
      (invaders_say (bldmsg "%-3w   %5d" (cadr entry) (car entry))
                    72 (- 16 (* 10 place)) 'silver 'small)))
  (when (< (mod invaders_frame 60) 40) (invaders_say "Press SPACE to play" 0 -52 'white 'small))
  (invaders_say "ARROWS move    SPACE fires    Q quits" 0 -84 'silver 'small))

% Gives nil if the player wants to leave. A button that is still held from before does not count.
(de invaders_title ()
  (invaders_start_music 240)
  (let ((was_firing t))
    (forever
      (invaders_draw_title)
      (when (memq (invaders_next_frame) '(q escape)) (return nil))
      (cond ((not (invaders_is_firing)) (setq was_firing nil))
            ((not was_firing) (return t))))))

(de invaders_game ()
  (setq invaders_score 0 invaders_lives 3 invaders_wave 0 invaders_sparks nil invaders_frame 1
        invaders_player (vector 0 -72) invaders_reload 20 invaders_safe_until 0)
  (invaders_new_wave)
  (while (and (> invaders_lives 0) (not (memq (invaders_next_frame) '(q escape))))
    (invaders_step)
    (invaders_draw)
    (unless invaders_aliens
      (invaders_announce "Wave cleared!" 'cleared 100)
      (invaders_new_wave)))
  (invaders_announce "Game over" 'over 120)
  (invaders_record_score))

% Gives the best score.
(de invaders ()
  (screenmode 320 180)
  (hideturtle)
  (invaders_make_sprites)
  (invaders_make_scenery)
  % A file that is missing or damaged counts as empty.
  (setq invaders_scores (car (or (errorset '(invaders_read_scores) nil nil) '(nil)))
        invaders_music nil
        invaders_frame 0)
  (unwind!-protect
      (while (invaders_title) (invaders_game))
    (stopsound)
    (screenmode)
    (textscreen))
  (invaders_best))

(printc "Type (invaders) to play. Move with the arrows and fire with space. Q ends the game.")

% A platform game. Run with the arrows and jump with space, or use a gamepad. Take the coins, land
% on the slimes and reach the flag. Start by changing the level, the drawings or the numbers below.

(setq platform_level
  '("................................................................................................"
    "................................oo.......................o......................................"
    "................................................................................................"
    "................................--.......................o..*.m......ooo..........ooo..........."
    "....................ooo....oooo............................######..........ooo.................."
    "...........................BBBB....................oo......======.................---..........."
    "........ooo.............................oooo...............======..*........................F..."
    "................&*.........................................======####....&..............B...|..."
    "..@.*.&..*....######....*......m...&....----....*..^^..&.s.==========...###.....*...m..BB...|.&*"
    "##############======...##############..........############==========...===...##################"
    "====================...==============..........======================...===...=================="
    "====================~~~==============~~~~~~~~~~======================~~~===~~~=================="))

% Each drawing is 8 pixels square. A digit is one of sixteen colours, and a dot is clear.
%    grass    earth    brick    plank    spikes   spring   water             flowers  bush
(setq platform_land
  '("bbbbbbbb 44444444 f9994f99 ffffffff ........ ........ ........ ........ ........ ........"
    "bbbbbbbb 44244444 99994999 99999999 ........ ........ .77..... .....77. ........ ........"
    "b3bbb3bb 44444494 99994999 44444444 ........ ........ 7cc7..77 ..77.cc7 ...e.... ..bbb..."
    "3433343b 44444444 44444444 .2....2. .7...7.. 88888888 cccc77cc 77cccccc ..eae... .bbbbbb."
    "44444443 49444444 9f99994f ........ .7...7.. .6....6. cccccccc cccccccc ...e..7. .bb3bbbb"
    "44494444 44442444 99999949 ........ 676.676. ..6666.. cc1ccccc cccc1ccc ...b.7a7 bbbbbb3b"
    "44444424 44444444 99999949 ........ 676.676. .6....6. cccccc1c 1ccccccc .b.b..7. b3bbbbb3"
    "42444444 44444442 44444444 ........ 66d566d5 55555555 1c1c1c1c c1c1c1c1 ..bb..b. 33b33b33"))

%    coin                       flag              pole     hero              slime
(setq platform_things
  '("..aaaa.. ...aa... ...79... ...a.... ...a.... ...7.... ..8888.. ..8888.. ........ ........"
    ".a7aaa9. ..a7a9.. ...79... ...788.. ...7888. ...7.... .8888888 .8888888 ........ ........"
    ".a7a9a9. ..a7a9.. ...a9... ...78888 ...78888 ...7.... .4ff1f1. .4ff1f1. ..eeee.. ........"
    ".aaa9a9. ..aaa9.. ...a9... ...7888. ...788.. ...7.... .4fffff. .4fffff. .eeeeee. ..eeee.."
    ".aaa9a9. ..aaa9.. ...a9... ...78... ...7.... ...7.... ..cccc.. f.cccc.f .e71e71. .e71e71."
    ".aaaaa9. ..aaa9.. ...a9... ...7.... ...7.... ...7.... .fccccf. ..cccc.. eeeeeeee eeeeeeee"
    "..9999.. ...99... ...99... ...7.... ...7.... ...7.... ..1111.. .411114. ee2222ee eee22eee"
    "........ ........ ........ ...7.... ...7.... ...7.... ..4..4.. ........ 2eeeeee2 22eeee22"))

% In pixels and frames, of which there are 60 a second.
(setq platform_speed 1.2
      platform_gravity 0.16
      platform_leap 3.0
      platform_spring 4.4)

% The drawings at these places in a row of them.
(de platform_sprites (rows places)
  (mapcar places
          (lambda (place)
            (makesprite
              (mapcar rows (lambda (row) (substring row (* 9 place) (+ (* 9 place) 8))))))))

% Each letter of the level has a name, and sprites that it shows in turn.
(de platform_legend ()
  `(("#" ground ,@(platform_sprites platform_land '(0)))
    ("=" ground ,@(platform_sprites platform_land '(1)))
    ("B" ground ,@(platform_sprites platform_land '(2)))
    ("-" plank ,@(platform_sprites platform_land '(3)))
    ("^" danger ,@(platform_sprites platform_land '(4)))
    ("s" spring ,@(platform_sprites platform_land '(5)))
    ("~" danger ,@(platform_sprites platform_land '(6 6 7 7)))
    ("*" plant ,@(platform_sprites platform_land '(8)))
    ("&" plant ,@(platform_sprites platform_land '(9)))
    ("o" coin ,@(platform_sprites platform_things '(0 1 2 1)))
    ("F" goal ,@(platform_sprites platform_things '(3 4)))
    ("|" goal ,@(platform_sprites platform_things '(5)))
    ("@" start)
    ("m" slime)))

% The state of the game is in these variables. A slime is a vector of x, y and its step.
(de platform_begin ()
  (setq platform_map (maketilemap platform_level (platform_legend))
        platform_hero_looks (platform_sprites platform_things '(6 7))
        platform_slime_looks (platform_sprites platform_things '(8 9))
        platform_slimes (mapcar (findtiles platform_map 'slime)
                                (lambda (place) (vector (car place) (cadr place) -0.3)))
        platform_all_coins (length (findtiles platform_map 'coin))
        platform_coins 0
        platform_lives 3
        platform_frame 0
        platform_ending nil)
  (platform_place_hero))

(de platform_place_hero ()
  (let ((start (car (findtiles platform_map 'start))))
    (setq hero_x (car start) hero_y (cadr start) hero_run 0 hero_rise 0 hero_facing 1 hero_grip 0)))

% Whether there is such a tile at either side of the hero, this far above the hero's middle.
(de hero_meets (name height)
  (or (eq (tileat platform_map (- hero_x 2.5) (+ hero_y height)) name)
      (eq (tileat platform_map (+ hero_x 2.5) (+ hero_y height)) name)))

% WAY is -1, 0 or 1. Speed builds up and dies away, which feels better than a sudden start.
(de hero_walk (way)
  (unless (zerop way) (setq hero_facing way))
  (setq hero_run (+ hero_run (* 0.25 (- (* way platform_speed) hero_run))))
  (let ((before hero_x))
    (setq hero_x (max 4 (min (+ hero_x hero_run) (- (car (tilemapsize platform_map)) 4))))
    (when (or (hero_meets 'ground -3.9) (hero_meets 'ground 3))
      (setq hero_x before hero_run 0))))

% HERO_GRIP lasts a few frames beyond an edge, to forgive a late jump. Letting go cuts one short.
(de hero_fly (is_jumping)
  (when (and is_jumping (> hero_grip 0))
    (setq hero_rise platform_leap hero_grip 0)
    (platform_sound 'jump))
  (let ((pull (if (and (not is_jumping) (< 0 hero_rise platform_leap)) 2 1))
        (floor_height (* 8 (floor (/ (- hero_y 4) 8.0)))))
    (setq hero_rise (max -4 (- hero_rise (* pull platform_gravity)))
          hero_y (+ hero_y hero_rise)
          hero_grip (sub1 hero_grip))
    (cond ((and (< (- hero_y 4) floor_height) (or (hero_meets 'ground -4) (hero_meets 'plank -4)))
           (setq hero_y (+ floor_height 4) hero_rise 0 hero_grip 5))
          ((hero_meets 'ground 3)
           (setq hero_y (- hero_y hero_rise) hero_rise 0)))))

(de hero_explore ()
  (case (tileat platform_map hero_x hero_y)
    (coin (settile platform_map hero_x hero_y nil)
          (setq platform_coins (add1 platform_coins))
          (platform_sound 'coin))
    (spring (when (leq hero_rise 0)
              (setq hero_rise platform_spring hero_grip 0)
              (platform_sound 'spring)))
    (goal (setq platform_ending "You win!")
          (platform_sound 'win))
    (danger (hero_suffer))
    (t (when (< hero_y -8) (hero_suffer)))))

(de hero_suffer ()
  (platform_sound 'hurt)
  (setq platform_lives (sub1 platform_lives))
  (if (> platform_lives 0) (platform_place_hero) (setq platform_ending "Game over")))

% A slime turns back at a wall or an edge.
(de slime_act (slime)
  (let!* ((stride (getv slime 2))
          (x (putv slime 0 (+ (getv slime 0) stride)))
          (y (getv slime 1))
          (ahead (if (< stride 0) (- x 4) (+ x 4))))
    (when (or (eq (tileat platform_map ahead y) 'ground) (null (tileat platform_map ahead (- y 8))))
      (putv slime 2 (minus stride)))
    (when (collidep (car platform_hero_looks) hero_x hero_y (car platform_slime_looks) x y)
      (cond ((< hero_rise 0)
             (setq platform_slimes (delete slime platform_slimes) hero_rise 2.5)
             (platform_sound 'squash))
            (t (hero_suffer))))))

(de platform_step (way is_jumping)
  (setq platform_frame (add1 platform_frame))
  (hero_walk way)
  (hero_fly is_jumping)
  (hero_explore)
  (dolist (slime platform_slimes) (slime_act slime)))

(de platform_sound (event)
  (case event
    (jump (tone '(260 620) 120 'pulse))
    (coin (play '(tempo 900 square b5 e6 -)))
    (spring (tone '(150 1200) 300 'triangle))
    (squash (tone '(400 90) 120 'saw))
    (hurt (tone '(900 100) 400 'noise))
    (win (play '(tempo 480 pulse c5 e5 g5 c6 - g5 c6 - -)
               '(tempo 480 triangle c3 - - g3 - - c4 - -)))))

% Far things scroll more slowly than near ones, and so seem far.
(de platform_hills (scroll colour spacing height)
  (camera scroll 54)
  (pencolor colour)
  (for (n -3 3)
    (let ((hill (+ n (floor (/ scroll spacing)))))
      (move (* hill spacing) 0)
      (fillellipse (* 1.5 spacing) (* height (+ 2 (* 0.4 (sin (* hill 2.1)))))))))

(de platform_sky (scroll)
  (camera scroll 54)
  (dotimes (band 9)
    (pencolor (hue (+ 190 (* 3 band)) (+ 0.15 (* 0.07 band))))
    (move scroll (+ 32 (* 9 band)))
    (fillrectangle 200 9))
  (pencolor 'white)
  (for (n -2 2)
    (let ((cloud (+ n (floor (/ scroll 70)))))
      (move (* 70 cloud) (round (+ 82 (* 9 (sin (* cloud 2.0))))))
      (fillellipse 26 6)
      (move (- (xcor) 3) (+ (ycor) 3))
      (fillellipse 13 8))))

(de platform_caption (text x y options)
  (dolist (layer '(("#1d2b53" . 1) (white . 0)))
    (pencolor (car layer))
    (move (+ x (cdr layer)) (- y (cdr layer)))
    (apply 'drawtext (cons text options))))

% One of two sprites, by turns.
(de platform_by_turns (looks frames)
  (if (zerop (remainder (/ platform_frame frames) 2)) (car looks) (cadr looks)))

(de platform_show ()
  (let ((scroll (max 96.0 (min hero_x (- (car (tilemapsize platform_map)) 96.0)))))
    (clearscreen "#d9f9ff")
    (platform_sky (+ (* 0.1 scroll) (* 0.03 platform_frame)))
    (platform_hills (* 0.25 scroll) "#86b8e0" 80 60)
    (platform_hills (* 0.5 scroll) "#5cb8a0" 56 40)
    (camera scroll 54))
  (drawtilemap platform_map 0 0 (/ platform_frame 8))
  (dolist (slime platform_slimes)
    (drawsprite (platform_by_turns platform_slime_looks 12) (getv slime 0) (getv slime 1)))
  (drawsprite (cond ((< hero_grip 4) (cadr platform_hero_looks))
                    ((> (abs hero_run) 0.3) (platform_by_turns platform_hero_looks 6))
                    (t (car platform_hero_looks)))
              hero_x hero_y 'scale (list hero_facing 1))
  (camera 0 0)
  (platform_caption (bldmsg "Coins %w/%w" platform_coins platform_all_coins) -93 48 '(left small))
  (dotimes (life platform_lives)
    (drawsprite (car platform_hero_looks) (- 89 (* 9 life)) 48))
  (when platform_ending
    (drawsprite (blanksprite 180 40 "#1d2b53") 0 9 'opacity 0.7)
    (platform_caption platform_ending 0 16 nil)
    (platform_caption "Enter plays again, Q leaves" 0 -2 '(small))))

% PAD is how far a gamepad is pushed right and up, and its buttons.
(de platform_obey (pad)
  (platform_step (cond ((or (keydown 'left) (< (car pad) -40)) -1)
                       ((or (keydown 'right) (> (car pad) 40)) 1)
                       (t 0))
                 (or (keydown 'space) (keydown 'up) (caddr pad))))

% Gives the number of coins.
(de platform ()
  (platform_begin)
  (screenmode 192 108)
  (hideturtle)
  (unwind!-protect
      (do ((key nil (readkey)))
          ((member key '(q escape)) platform_coins)
        (cond ((null platform_ending) (platform_obey (or (gamepad) '(0 0 nil))))
              ((eq key 'enter) (platform_begin)))
        (platform_show)
        (nextframe 16))
    (screenmode)))

(printc "Type (platform) to play. The arrows run, space jumps and Q leaves.")

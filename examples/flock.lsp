% Turtles stand in a ring, and each walks towards the next. Each has a task of its own, so they
% all move at once, and their paths curl into spirals.

% A line of sight to the leader is drawn at every step, in a fainter colour.
(de flock_follow (leader shade steps)
  (repeat steps
    (seth (towards leader))
    (pencolor (hue (+ shade (repcount)) 1 0.55))
    (polygon (list (pos) (withturtle leader (pos))))
    (pencolor (hue shade 0.5))
    (fd (/ (distance leader) 10))))

(de flock_member (number count)
  (let ((angle (/ (* 360.0 number) count))
        (new (mkturtle)))
    (withturtle new
      (seth angle)
      (move 195)
      (setshape 'turtle)
      (showturtle))
    new))

% The flock is a list of turtles, and its last follows its first.
(de flock (count steps)
  (screenmode 480 400 'fine)
  (resetturtles)
  (hideturtle)
  (let ((members nil) (walkers nil) (shade 0))
    (repeat count (push (flock_member (repcount) count) members))
    (dolist (couple (pair members (append (cdr members) (list (car members)))))
      (push (spawn 'flock_walk (car couple) (cdr couple) shade steps) walkers)
      (setq shade (+ shade (/ 360 count))))
    (unwind!-protect (mapc walkers 'await)
      (mapc walkers 'kill))
    count))

(de flock_walk (follower leader shade steps)
  (setturtle follower)
  (setspeed 120)
  (flock_follow leader shade steps))

(flock 6 30)
(printc "Try (flock 3 15) or (flock 12 90). (resetturtles) sends them away.")

;;; Rays against spheres: a small structure of floats for every intermediate result.
(defstruct (vec (:constructor vec (x y z))) x y z)
(defstruct sphere centre radius)

(defun minus (a b) (vec (- (vec-x a) (vec-x b)) (- (vec-y a) (vec-y b)) (- (vec-z a) (vec-z b))))
(defun scaled (a k) (vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))
(defun dot (a b) (+ (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b))))
(defun unit (a) (scaled a (/ (sqrt (dot a a)))))

(defun distance-to (sphere eye ray)
  (let* ((offset (minus (sphere-centre sphere) eye))
         (along (dot offset ray))
         (slack (- (expt (sphere-radius sphere) 2) (- (dot offset offset) (* along along)))))
    (and (plusp slack) (- along (sqrt slack)))))

(defun brightness (spheres eye ray)
  (let ((nearest nil) (least 1d9))
    (dolist (sphere spheres)
      (let ((distance (distance-to sphere eye ray)))
        (when (and distance (< distance least)) (setf nearest sphere least distance))))
    (if nearest (max 0d0 (dot ray (unit (minus (sphere-centre nearest) (scaled ray least))))) 0d0)))

(defun run ()
  (let ((spheres (loop for i below 6 collect (make-sphere :centre (vec (- i 2.5d0) (* i 0.2d0) (+ 6d0 i)) :radius 0.9d0)))
        (eye (vec 0d0 0d0 0d0)))
    (loop for y below 100
          sum (loop for x below 100
                    sum (round (* 255 (brightness spheres eye (unit (vec (- x 50d0) (- y 50d0) 100d0)))))))))

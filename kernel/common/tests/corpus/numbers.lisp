;;; Integers, ratios and floats.

(list (+) (*) (- 5) (/ 2) (+ 1 2 3) (- 10 1 2) (/ 12 2 3) (/ 7 2) (/ 7 2.0) (/ -6 -4))
;=> (0 1 -5 1/2 6 7 2 7/2 3.5 3/2)
(list (+ 1/2 1/3) (- 1/2 1/2) (* 2/3 3/2) (/ 1/2 -1/4) (+ 1/2 0.25) (1+ 1/2) (1- 1/2) (- 1/2))
;=> (5/6 0 1 -2 0.75 3/2 -1/2 -1/2)
(reduce #'+ (loop for n from 1 to 30 collect (/ n)))
;=> 9304682830147/2329089562800
(list (numerator 6/4) (denominator 6/4) (denominator 5) (abs -1/2) (max 1/2 1/3) (min 1 0.5))
;=> (3 2 1 1/2 1/2 0.5)
(/ 1 0)
;=> error
(/ 1.0 0)
;=> error
(/ 1/2 0)
;=> error
(+ 1 'a)
;=> error
(= 'a 'a)
;=> error
(< 1 nil)
;=> error
(zerop nil)
;=> error
(list (= 1 1.0) (= 1/2 0.5) (= 1 1 2) (/= 1 2 1) (/= 1 2) (< 1 2 3) (< 1 3 2) (>= 3 3 1) (> 1) (<= 1/3 1/2))
;=> (T T NIL NIL T T NIL T T T)
(list (funcall '/ 1 2) (apply '< '(1 2 3)) (mapcar #'= '(1 2) '(1 3)))
;=> (1/2 T (T NIL))
(list (eql 1/2 1/2) (eql 1 1.0) (equal 1/2 2/4) (equalp 1 1.0) (eql (expt 2 80) (expt 2 80)))
;=> (T NIL T T T)
(list (zerop 0.0) (plusp 0) (plusp 1/2) (minusp -1/2) (evenp 0) (oddp -3))
;=> (T NIL T T T T)
(list (integerp 1/2) (rationalp 1/2) (rationalp 0.5) (numberp 1/2) (floatp 1) (realp 1))
;=> (NIL T NIL T NIL T)
(floor 7 2)
;=> 3 ; 1
(floor -7 2)
;=> -4 ; 1
(ceiling 7 2)
;=> 4 ; -1
(truncate -7 2)
;=> -3 ; -1
(round 7 2)
;=> 4 ; -1
(round 5 2)
;=> 2 ; 1
(round -2.5)
;=> -2 ; -0.5
(floor 7/2)
;=> 3 ; 1/2
(truncate 2.75)
;=> 2 ; 0.75
(floor 5.5 2)
;=> 2 ; 1.5
(ceiling -1/3)
;=> 0 ; -1/3
(floor (expt 10 30) 7)
;=> 142857142857142857142857142857 ; 1
(floor 1 0)
;=> error
(ffloor 2.5)
;=> 2.0 ; 0.5
(list (round 3.5) (round 0.4) (round -7/2) (truncate 1e20) (floor -0.5) (ceiling 4 2))
;=> (4 0 -4 100000000000000000000 -1 2)
(list (mod -7 2) (rem -7 2) (mod 7 -2) (mod 7/2 1) (rem -7/2 1) (mod 5.5 2))
;=> (1 -1 -1 1/2 -1/2 1.5)
(list (expt 2 100) (expt 2 -2) (expt 2/3 3) (expt 2.0 3) (expt 4.0 0.5) (expt 0 0) (expt -2 3))
;=> (1267650600228229401496703205376 1/4 8/27 8.0 2.0 1 -8)
(list (sqrt 16.0) (sqrt 2.0) (isqrt 17) (exp 0.0) (log 1.0) (log 8.0 2.0))
;=> (4.0 1.4142135623730951 4 1.0 0.0 3.0)
(list (sin 0.0) (cos pi) (atan 1.0 1.0) (atan 1.0) pi)
;=> (0.0 -1.0 0.7853981633974483 0.7853981633974483 3.141592653589793)
(list (gcd) (gcd 12 -18) (gcd 0 5) (lcm 4 6) (lcm) (signum -5) (signum 2.5) (signum 0) (signum -1/2))
;=> (0 6 5 12 1 -1 1.0 0 -1)
(list (float 1/3 1.0) (float 3 1.0) (coerce 1/8 'double-float) (float (/ (expt 10 400) (1+ (expt 10 399))) 1.0))
;=> (0.3333333333333333 3.0 0.125 10.0)
(list (rational 0.5) (rational 0.1) (rationalize 0.1) (rationalize -2.5) (rationalize 3))
;=> (1/2 3602879701896397/36028797018963968 1/10 -5/2 3)
(list (ash 1 70) (ash -5 -1) (logand 12 10) (logior 12 10) (logxor 12 10) (lognot 0))
;=> (1180591620717411303424 -3 8 14 6 -1)
(list (logbitp 2 4) (logtest 1 2) (logcount 255) (integer-length 255) (integer-length -256))
;=> (T NIL 8 8 8)
(list (ldb (byte 4 4) #xab) (dpb 1 (byte 4 4) #xab))
;=> (10 27)
(list (< -1 (random 10) 10) (floatp (random 1.0)) (random 1))
;=> (T T 0)
(random 0)
;=> error
(list (parse-integer " -42 ") (parse-integer "ff" :radix 16) (parse-integer "x" :junk-allowed t))
;=> (-42 255 NIL)
(parse-integer "12ab" :junk-allowed t)
;=> 12 ; 2
(parse-integer "12ab")
;=> error
(parse-integer "a123" :start 1 :end 3)
;=> 12 ; 3
(labels ((factorial (n) (if (< n 2) 1 (* n (factorial (1- n)))))) (/ (factorial 30) (factorial 32)))
;=> 1/992
(mapcar (lambda (x) (list (numberp x) (zerop x) (= x 1/2) (eql x 1/2) (* 2.0 x))) '(1/2 0 0.5))
;=> ((T NIL T T 1.0) (T T NIL NIL 0.0) (T NIL T NIL 1.0))
(mapcar (lambda (x) (ignore-errors (= x 0))) '(0 0.0 a #\a))
;=> (T T NIL NIL)
(exp 1.0)
;=> 2.718281828459045

;;; Complex numbers, the parts of floats, bits and random states.

(list (complex 1 2) (complex 1 0) (complex 1.0) (complex 1/2 0.5) #c(3 -4))
;=> (#C(1 2) 1 #C(1.0 0.0) #C(0.5 0.5) #C(3 -4))
(list (+ #c(1 2) #c(1 -2)) (- #c(1 2)) (* #c(1 2) #c(3 4)) (/ #c(1 2) #c(3 4)) (/ #c(0 2)))
;=> (2 #C(-1 -2) #C(-5 10) #C(11/25 2/25) #C(0 -1/2))
(list (* 2.0 #c(1 2)) (/ #c(1.0 2.0) 2) (1+ #c(1 1)) (abs #c(3.0 4.0)) (conjugate #c(1 2)))
;=> (#C(2.0 4.0) #C(0.5 1.0) #C(2 1) 5.0 #C(1 -2))
(list (= #c(1 2) #c(1.0 2.0)) (eql #c(1 2) #c(1 2)) (eql #c(1 2) #c(1.0 2.0)) (/= #c(1 2) 1))
;=> (T T NIL T)
(list (numberp #c(1 2)) (realp #c(1 2)) (zerop #c(0.0 0.0)) (realpart 3) (imagpart 3.0))
;=> (T NIL T 3 0.0)
(list (sqrt -4.0) (expt #c(0 1) 2) (expt #c(1 1) -2) (expt #c(1.0 1.0) 0) (signum #c(0.0 2.0)))
;=> (#C(0.0 2.0) -1 #C(0 -1/2) #C(1.0 0.0) #C(0.0 1.0))
(list (log -1.0) (phase -1.0) (round (* 1000 (imagpart (exp #c(0.0 1.0))))))
;=> (#C(0.0 3.141592653589793) 3.141592653589793 841)
(handler-case (< (read-from-string "#c(1 2)") 1) (type-error (c) (type-error-datum c)))
;=> #C(1 2)
(defun root (a b c) (/ (+ (- b) (sqrt (- (* b b) (* 4.0 a c)))) (* 2.0 a)))
;=> ROOT
(list (root 1 -3 2) (root 1 2 5))
;=> (2.0 #C(-1.0 2.0))
(defun fading-total (numbers) (let ((sum 0.0)) (dolist (x numbers) (setq sum (+ (* sum 0.5) x))) sum))
;=> FADING-TOTAL
(list (fading-total '(1 2)) (fading-total '(1 #c(0 4) 2)) (fading-total '(#c(1 1) #c(0 -1/2))))
;=> (2.5 #C(2.25 2.0) #C(0.5 0.0))
(defun churn (z) (let ((w (* 1.0 z))) (dotimes (i 3000) (setq w (- (* (+ w 1.0) 1.0) 1.0))) (list w (abs w) (= w z) (floatp w))))
;=> CHURN
(list (churn #c(3 4)) (churn 2))
;=> ((#C(3.0 4.0) 5.0 T NIL) (2.0 2.0 T T))
(defun is-small (z) (< (* 2.0 z) 1.0))
;=> IS-SMALL
(list (is-small 0.25) (handler-case (is-small #c(1 1)) (type-error () :not-real)))
;=> (T :NOT-REAL)
(list (- 0.0) (float-sign -0.0) (float-sign -2.0 3.0) (scale-float 1.5 4) (float-digits 1.0))
;=> (-0.0 -1.0 -3.0 24.0 53)
(decode-float -12.0)
;=> 0.75 ; 4 ; -1.0
(integer-decode-float 0.1)
;=> 7205759403792794 ; -56 ; 1
(list (float-precision least-positive-double-float) (float-precision 0.0) (float-radix 1.0))
;=> (1 0 2)
(ffloor 7.0 2)
;=> 3.0 ; 1.0
(values (round (log (/ (expt 3 1000)))))
;=> -1099
(list (logeqv 12 10) (lognand 12 10) (lognor 12 10) (logandc1 12 10) (logorc2 12 10))
;=> (-7 -9 -15 2 -3)
(mapcar (lambda (operation) (boole operation 12 10)) (list boole-clr boole-1 boole-c2 boole-xor boole-orc1))
;=> (0 12 -11 6 -5)
(list (mask-field (byte 4 4) 255) (deposit-field 255 (byte 2 1) 0) (dpb -1 (byte 3 2) 0) (ldb-test (byte 1 0) 2))
;=> (240 6 28 NIL)
(list (ash -5 (- (expt 2 70))) (logbitp (expt 2 70) -1) (ash 1000 -3) (lcm 4 6 -10) (gcd))
;=> (-1 T 125 60 0)
(let* ((state (make-random-state t)) (copy (make-random-state state))) (= (random 1000000 state) (random 1000000 copy)))
;=> T
(let ((copy (make-random-state))) (= (random (expt 10 30)) (random (expt 10 30) copy)))
;=> T
(parse-integer " -12x" :junk-allowed t)
;=> -12 ; 4
(loop with (a b) of-type (integer double-float) with c = 1 and d = 2 return (list a b c d))
;=> (0 0.0 1 2)
(let ((x 3)) (loop for x from 1 to x and y from x collect (list x y)))
;=> ((1 3) (2 4) (3 5))
(loop collect 1 repeat 3)
;=> (1 1 1)
(loop for x in '((a b) (c . d)) append x)
;=> (A B C . D)
(loop for tail on '(1 2 . 3) finally (return tail))
;=> 3
(loop for x in '(1 2) sum x into total of-type double-float finally (return total))
;=> 3.0
(handler-case (macroexpand '(loop for x in '(1) for x in '(2))) (program-error () :twice))
;=> :TWICE
(handler-case (macroexpand '(loop for x in '(1) collect x sum x)) (program-error () :mixed))
;=> :MIXED
(sort (loop for symbol being the external-symbols of :keyword when (eq symbol :test) collect symbol) #'string<)
;=> (:TEST)

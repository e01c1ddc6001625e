;;; format.

(format t "plain~%")
;=> prints "plain↵", then NIL
(format nil "~A and ~S and ~a" "x" "x" '(#\a b))
;=> "x and \"x\" and (a B)"
(format nil "[~5A][~5@A][~2A][~5,,,'.S][~:A]" 'ab 'ab 'long 1 nil)
;=> "[AB   ][   AB][LONG][1....][()]"
(format nil "~10,3A|~,,2A|~vA|" 'a 'b 3 'c)
;=> "A         |B  |C  |"
(format nil "~D ~5D ~5,'0D ~@D ~:D ~,,'.,2:D ~D" 1 -2 3 4 -1234567 12345 'x)
;=> "1    -2 00003 +4 -1,234,567 1.23.45 X"
(format nil "~B ~O ~X ~8,'0B ~3R" 5 8 255 5 5)
;=> "101 10 FF 00000101 12"
(format nil "~R, ~R, ~R, ~R" 0 21 -115 1002003)
;=> "zero, twenty-one, negative one hundred fifteen, one million two thousand three"
(format nil "~:R ~:R ~:R ~:R ~@R" 1 12 20 103 1994)
;=> "first twelfth twentieth one hundred third MCMXCIV"
(format nil "~F ~F ~F ~,2F ~,0F" 1.5 3 1/4 pi 2.6)
;=> "1.5 3.0 0.25 3.14 3."
(format nil "[~8,3F][~,1@F][~4F][~6,2,,,'*F][~3,1,,'#F][~,2F]" -1.23456 2 3.14159 1.5 100.0 0.004)
;=> "[  -1.235][+2.0][3.14][**1.50][###][0.00]"
(format nil "~,1,2F ~,2F ~3,2F" 0.256 0.999 0.5)
;=> "25.6 1.00 .50"
(format nil "~$ ~$ ~3$ ~2,3,8$" 1.5 0.126 2 3.5)
;=> "1.50 0.13 2.000   003.50"
(format nil "~,2E ~,1,2E" 12345.678 0.00123)
;=> "1.23e+4 1.2e-03"
(format nil "~C~:C~@C" #\a #\Space #\b)
;=> "aSpace#\\b"
(format nil "~D cat~:P, ~D fl~:@P, ~D dog~P" 1 2 2 2)
;=> "1 cat, 2 flies, 2 dogs"
(format nil "a~2%b~&c~&~&d~~~3~")
;=> "a↵↵b↵c↵d~~~~"
(format nil "~&a~5Tb~3@Tc~2Td")
;=> "a    b   c d"
(format nil "one ~
   line")
;=> "one line"
(format nil "~{~A~^, ~}" '(1 2 3))
;=> "1, 2, 3"
(format nil "~{~A=~A ~}~{x~}" '(a 1 b 2) nil)
;=> "A=1 B=2 "
(format nil "~:{(~A ~A)~}" '((a 1) (b 2)))
;=> "(A 1)(B 2)"
(format nil "~:{~A~:^, ~}" '((a) (b)))
;=> "A, B"
(format nil "~@{~A~^-~}" 1 2)
;=> "1-2"
(format nil "~2{~A~}~{x~:}" '(1 2 3) nil)
;=> "12x"
(format nil "~{~A~#[~; and ~:;, ~]~}" '(a b c))
;=> "A, B and C"
(format nil "~[zero~;one~:;many~] ~[a~:;b~] ~[a~]." 1 5 3)
;=> "one b ."
(format nil "~:[no~;yes~] ~@[<~A>~]~@[<~A>~]" nil 1 nil)
;=> "no <1>"
(format nil "~(~A~) ~:(~A~) ~@(~A~) ~:@(~A~)" 'ab "one two" "one TWO" "up")
;=> "ab One Two One two UP"
(format nil "~A ~:*~A ~*~A ~0@*~A" 1 2 3)
;=> "1 1 3 1"
(format nil "~? ~@?" "~A+~A" '(1 2) "<~A>" 3)
;=> "1+2 <3>"
(format nil "[~10<a~>][~10@<a~>][~11:@<a~>][~10<a~;b~;c~>][~6,,,'-<a~;b~>]")
;=> "[         a][a         ][     a     ][a   b    c][a----b]"
(format nil "|~{~<|~%|~,12:;~2D ~>~}|" (loop for i below 9 collect i))
;=> "| 0  1  2 |↵| 3  4  5 |↵| 6  7  8 |"
(format nil "~A~^ ~A" 1)
;=> "1"
(format nil "~A")
;=> error
(format nil "~Q")
;=> error
(format nil "~{~A" '(1))
;=> error
(with-output-to-string (s) (princ "ab" s) (format s "~&c"))
;=> "ab↵c"

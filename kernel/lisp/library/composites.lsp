% The compositions of car and cdr. The letters are applied from the right.

%% The car of the car.
%% (caar '((z))) => z
(de caar (x) (car (car x)))

%% The car of the cdr: the second item of a list.
%% (cadr '(y z)) => z
(de cadr (x) (car (cdr x)))

%% The cdr of the car.
%% (cdar '((y . z))) => z
(de cdar (x) (cdr (car x)))

%% The cdr of the cdr.
%% (cddr '(y y . z)) => z
(de cddr (x) (cdr (cdr x)))

%% The car of the car of the car.
%% (caaar '(((z)))) => z
(de caaar (x) (car (car (car x))))

%% The car of the car of the cdr.
%% (caadr '(y (z))) => z
(de caadr (x) (car (car (cdr x))))

%% The car of the cdr of the car.
%% (cadar '((y z))) => z
(de cadar (x) (car (cdr (car x))))

%% The car of the cdr of the cdr: the third item of a list.
%% (caddr '(y y z)) => z
(de caddr (x) (car (cdr (cdr x))))

%% The cdr of the car of the car.
%% (cdaar '(((y . z)))) => z
(de cdaar (x) (cdr (car (car x))))

%% The cdr of the car of the cdr.
%% (cdadr '(y (y . z))) => z
(de cdadr (x) (cdr (car (cdr x))))

%% The cdr of the cdr of the car.
%% (cddar '((y y . z))) => z
(de cddar (x) (cdr (cdr (car x))))

%% The cdr of the cdr of the cdr.
%% (cdddr '(y y y . z)) => z
(de cdddr (x) (cdr (cdr (cdr x))))

%% The car of the car of the car of the car.
%% (caaaar '((((z))))) => z
(de caaaar (x) (car (car (car (car x)))))

%% The car of the car of the car of the cdr.
%% (caaadr '(y ((z)))) => z
(de caaadr (x) (car (car (car (cdr x)))))

%% The car of the car of the cdr of the car.
%% (caadar '((y (z)))) => z
(de caadar (x) (car (car (cdr (car x)))))

%% The car of the car of the cdr of the cdr.
%% (caaddr '(y y (z))) => z
(de caaddr (x) (car (car (cdr (cdr x)))))

%% The car of the cdr of the car of the car.
%% (cadaar '(((y z)))) => z
(de cadaar (x) (car (cdr (car (car x)))))

%% The car of the cdr of the car of the cdr.
%% (cadadr '(y (y z))) => z
(de cadadr (x) (car (cdr (car (cdr x)))))

%% The car of the cdr of the cdr of the car.
%% (caddar '((y y z))) => z
(de caddar (x) (car (cdr (cdr (car x)))))

%% The car of the cdr of the cdr of the cdr: the fourth item of a list.
%% (cadddr '(y y y z)) => z
(de cadddr (x) (car (cdr (cdr (cdr x)))))

%% The cdr of the car of the car of the car.
%% (cdaaar '((((y . z))))) => z
(de cdaaar (x) (cdr (car (car (car x)))))

%% The cdr of the car of the car of the cdr.
%% (cdaadr '(y ((y . z)))) => z
(de cdaadr (x) (cdr (car (car (cdr x)))))

%% The cdr of the car of the cdr of the car.
%% (cdadar '((y (y . z)))) => z
(de cdadar (x) (cdr (car (cdr (car x)))))

%% The cdr of the car of the cdr of the cdr.
%% (cdaddr '(y y (y . z))) => z
(de cdaddr (x) (cdr (car (cdr (cdr x)))))

%% The cdr of the cdr of the car of the car.
%% (cddaar '(((y y . z)))) => z
(de cddaar (x) (cdr (cdr (car (car x)))))

%% The cdr of the cdr of the car of the cdr.
%% (cddadr '(y (y y . z))) => z
(de cddadr (x) (cdr (cdr (car (cdr x)))))

%% The cdr of the cdr of the cdr of the car.
%% (cdddar '((y y y . z))) => z
(de cdddar (x) (cdr (cdr (cdr (car x)))))

%% The cdr of the cdr of the cdr of the cdr.
%% (cddddr '(y y y y . z)) => z
(de cddddr (x) (cdr (cdr (cdr (cdr x)))))

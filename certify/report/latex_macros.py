"""The TeX definitions at the head of a report. They need no package, and adapt to a few."""

HEADER = r"""% Written by certify report. Do not edit.
% Read in the preamble, this file defines \certified{CERTIFICATE}{QUANTITY} and prints nothing.
% Read in the document, it also prints the report."""

# The definitions are global and repeatable: a manuscript may read several reports, each twice.
# \csname certify/NAME\endcsname lists the quantities of NAME, and certify/ the certificates.
NUMBERS = r"""\protected\gdef\certifyerror#1{\PackageError{certify}{#1}{See the file that certify
  report wrote.}\textbf{??}}%
\protected\gdef\certifyliteral#1{{\usefont{OT1}{cmtt}{m}{n}#1}}%
\gdef\certified#1#2{\ifcsname certify/\detokenize{#1/#2}\endcsname
  \csname certify/\detokenize{#1/#2}\expandafter\endcsname
  \else\certifyerror{No number is certified as \detokenize{{#1}{#2}}.\MessageBreak
  \ifcsname certify/\detokenize{#1/sha256}\endcsname
  Its quantities are \csname certify/\detokenize{#1}\endcsname
  \else The certificates are \csname certify/\endcsname\fi}\fi}%
\gdef\certifylist#1#2{\ifcsname certify/\detokenize{#1}\endcsname
  \expandafter\xdef\csname certify/\detokenize{#1}\endcsname
  {\csname certify/\detokenize{#1}\endcsname, \detokenize{#2}}\else
  \expandafter\xdef\csname certify/\detokenize{#1}\endcsname{\detokenize{#2}}\fi}%
\gdef\certifynumber#1#2#3{\ifcsname certify/\detokenize{#1/#2}\endcsname\else
  \certifylist{#1}{#2}\fi\expandafter\gdef\csname certify/\detokenize{#1/#2}\endcsname{#3}}%
\gdef\certifydigest#1#2{\ifcsname certify/\detokenize{#1/sha256}\endcsname
  {\edef\old{\certified{#1}{sha256}}\def\new{#2}\ifx\old\new\else
  \certifyerror{Two different certificates are called \detokenize{#1}}\fi}\else
  \certifylist{}{#1}\fi\certifynumber{#1}{sha256}{#2}}%"""

# cleveref names a kind of theorem only if it is declared in the preamble, and cannot read a label
# whose colon babel has made active. It may be loaded after this file, so the cure waits for the
# document. Each macro that is wrapped has its labels among its first two arguments.
REFERENCES = r"""\begingroup\catcode64 11\relax
\@ifundefined{certifiedtheoremautorefname}{\gdef\certifiedtheoremautorefname{Certified Theorem}}{}%
\gdef\certify@cleveref{\@ifundefined{crefname}{}{%
  \@ifundefined{cref@certifiedtheorem@name@preamble}{%
    \@crefname{cref}{certifiedtheorem}{Certified Theorem}{Certified Theorems}{}%
    \@crefdefineallformats{certifiedtheorem}}{}%
  \@ifundefined{@safe@activestrue}{}{\certify@wrap\@cref\certify@cref
    \certify@wrap\@setcrefrange\certify@crefrange\certify@wrap\@setCrefrange\certify@Crefrange
    \certify@wrap\@setnamecref\certify@namecref}}}%
\gdef\certify@wrap#1#2{\ifx#2\@undefined\global\let#2#1\gdef#1##1##2{\begingroup\@safe@activestrue
  \edef\certify@call{\endgroup\noexpand#2{##1}{##2}}\certify@call}\fi}%
\gdef\certifyreferences{\ifx\@nodocument\relax\certify@cleveref
  \else\AtBeginDocument{\certify@cleveref}\fi}%
\endgroup\certifyreferences"""

STOP_IN_PREAMBLE = r"\expandafter\ifx\csname @nodocument\endcsname\relax\else\endinput\fi"

LAYOUT = r"""\ifcsname certifiedtheorem\endcsname\else
  \newtheorem{certifiedtheorem}{Certified Theorem}\fi
\begingroup
\def\certifylabel#1{\expandafter\label\expandafter{\detokenize{certified:#1}}}%
\def\certifyline#1#2{\par\nopagebreak{\leftskip1.5em\rightskip0pt plus 1fil\parfillskip0pt
  \parskip2pt\noindent$#1$\hfil\penalty50\hskip1em\hbox{}\nobreak\hskip0pt plus 1fill
  \hbox{\scriptsize#2}\par}}%
\def\certifyopen{\raggedright\interlinepenalty10000 \mbox{}\par\nopagebreak}%
\def\certifylead#1{\par\smallskip\noindent#1}%
\def\certifypart#1{\par\smallskip\noindent{\normalfont#1}\par\nopagebreak}%
\long\def\certifydetails#1{\par\nopagebreak\smallskip{\normalfont\footnotesize\raggedright
  \parskip0pt#1\par}}%
\long\def\certifyinpaper#1{#1}\def\certifyclose{}%"""

# A beamer frame gets the theorems alone. Unless it may break, they shrink to its height.
SLIDES = r"""\ifcsname beamer@autobreakcount\endcsname
  \long\def\certifyinpaper#1{}\def\certifyopen{\raggedright}\footnotesize
  \ifnum\csname beamer@autobreakcount\endcsname\string<1
    \def\certifyclose{\egroup\par\noindent\hfil
      \ifdim\dimexpr\ht0+\dp0\relax\string>.8\textheight
      \resizebox*{!}{.8\textheight}{\box0}\else\box0\fi\par}%
    \setbox0\vbox\bgroup
  \fi
\fi"""

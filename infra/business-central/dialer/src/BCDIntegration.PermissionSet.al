namespace BCDialer.Companion;

using Microsoft.Sales.Customer;
using System.Environment.Configuration;

/// <summary>For the app's Microsoft Entra application. Creating a customer also needs standard sets.</summary>
permissionset 71500 "BCD Integration"
{
    Caption = 'bc-dialer integration';
    Assignable = true;
    Permissions =
        page "BCD Call Links API" = X,
        page "BCD Customer Mobiles API" = X,
        page "BCD Customer Requests API" = X,
        page "BCD Customer Templates API" = X,
        codeunit "BCD Call Links" = X,
        codeunit "BCD Customer Creation" = X,
        table "BCD Customer Request" = X,
        table "BCD Linked Call" = X,
        tabledata "BCD Customer Request" = RIM,
        tabledata "BCD Linked Call" = RID,
        tabledata Customer = R,
        tabledata "Customer Templ." = R,
        tabledata "Record Link" = RIMD;
}

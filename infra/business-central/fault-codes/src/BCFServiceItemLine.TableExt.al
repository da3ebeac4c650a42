namespace BCDialer.FaultCodes;

using Microsoft.Service.Document;

/// <summary>Only a value that someone enters is checked. Posting and copying validate from code, and keep old values.</summary>
tableextension 71605 "BCF Service Item Line" extends "Service Item Line"
{
    fields
    {
        modify("Fault Area Code")
        {
            trigger OnBeforeValidate()
            begin
                if (CurrFieldNo = Rec.FieldNo("Fault Area Code")) and (Rec."Fault Area Code" <> xRec."Fault Area Code") then
                    BCFRules.CheckArea(Rec."Fault Area Code");
            end;
        }
        modify("Symptom Code")
        {
            trigger OnBeforeValidate()
            begin
                if (CurrFieldNo = Rec.FieldNo("Symptom Code")) and (Rec."Symptom Code" <> xRec."Symptom Code") then
                    BCFRules.CheckSymptom(Rec."Symptom Code");
            end;
        }
        modify("Fault Code")
        {
            trigger OnBeforeValidate()
            begin
                if (CurrFieldNo = Rec.FieldNo("Fault Code")) and (Rec."Fault Code" <> xRec."Fault Code") then
                    BCFRules.CheckFault(Rec."Fault Area Code", Rec."Symptom Code", Rec."Fault Code");
            end;
        }
        modify("Resolution Code")
        {
            trigger OnBeforeValidate()
            begin
                if (CurrFieldNo = Rec.FieldNo("Resolution Code")) and (Rec."Resolution Code" <> xRec."Resolution Code") then
                    BCFRules.CheckResolution(Rec."Resolution Code");
            end;
        }
    }

    var
        BCFRules: Codeunit "BCF Rules";
}
